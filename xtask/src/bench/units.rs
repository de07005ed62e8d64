//! Numbers as people read them.

/// Three significant digits below 100, and whole numbers from there.
fn rounded(value: f64) -> String {
    match value {
        ..9.995 => format!("{value:.2}"),
        ..99.95 => format!("{value:.1}"),
        _ => count(value.round() as u64),
    }
}

pub(super) fn count(value: u64) -> String {
    match value {
        ..1000 => value.to_string(),
        _ => format!("{},{:03}", count(value / 1000), value % 1000),
    }
}

pub(super) fn time(seconds: f64) -> String {
    match seconds {
        ..0.000_999_5 => format!("{} µs", rounded(seconds * 1e6)),
        ..0.999_5 => format!("{} ms", rounded(seconds * 1e3)),
        _ => format!("{} s", rounded(seconds)),
    }
}

pub(super) fn ratio(value: f64) -> String {
    format!("{}×", rounded(value))
}

pub(super) fn size(bytes: u64) -> String {
    match bytes {
        ..1000 => format!("{bytes} B"),
        1000..999_500 => format!("{} kB", rounded(bytes as f64 / 1e3)),
        _ => format!("{} MB", rounded(bytes as f64 / 1e6)),
    }
}

pub(super) fn budget(bytes: Option<u64>) -> String {
    let Some(bytes) = bytes else { return "default".into() };
    let power = (bytes.trailing_zeros() / 10).min(3);
    format!("{} {}", bytes >> (10 * power), ["B", "KiB", "MiB", "GiB"][power as usize])
}

#[test]
fn units_change_where_rounding_would_add_a_digit() {
    assert_eq!([0.000_999_6, 0.012_34, 0.999_6].map(time), ["1.00 ms", "12.3 ms", "1.00 s"]);
    assert_eq!([999, 999_600, 2_930_000_000].map(size), ["999 B", "1.00 MB", "2,930 MB"]);
    assert_eq!([Some(4096), Some(40 << 20), None].map(budget), ["4 KiB", "40 MiB", "default"]);
}
