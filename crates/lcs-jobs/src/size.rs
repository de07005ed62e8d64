//! Sizes as people write them: `4096`, `64MiB`, `1.5G`.

/// Parses a byte count. `K` and `KiB` are 1024 and `KB` is 1000, as in the GNU tools. A count that
/// overflows is the largest one, since every size here is a ceiling.
pub fn parse(text: &str) -> Result<u64, &'static str> {
    const EXPECTED: &str = "expected a number of bytes, or a size such as 64MiB or 1.5GB";
    let text = text.trim().to_ascii_lowercase();
    let number_len = text.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(text.len());
    let (number, unit) = text.split_at(number_len);
    let unit = unit_bytes(unit.trim_start()).ok_or(EXPECTED)?;
    if let Ok(whole) = number.parse::<u64>() {
        return Ok(whole.saturating_mul(unit));
    }
    match number.parse::<f64>() {
        Ok(real) if unit > 1 || real.fract() == 0.0 => Ok((real * unit as f64) as u64),
        _ => Err(EXPECTED),
    }
}

fn unit_bytes(unit: &str) -> Option<u64> {
    if matches!(unit, "" | "b") {
        return Some(1);
    }
    let (prefix, suffix) = unit.split_at_checked(1)?;
    let power = "kmgtpe".find(prefix)? as u32 + 1;
    match suffix {
        "" | "i" | "ib" => Some(1024u64.pow(power)),
        "b" => Some(1000u64.pow(power)),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::parse;

    #[test]
    fn units_are_binary_unless_they_end_in_a_plain_b() {
        let cases = [
            ("0", 0),
            ("4097", 4097),
            ("12B", 12),
            ("4k", 4096),
            ("4KB", 4000),
            ("64MiB", 64 << 20),
            ("64 mib", 64 << 20),
            ("1.5G", 3 << 29),
            ("2TB", 2_000_000_000_000),
            ("99999999999999999999999", u64::MAX),
            ("100EiB", u64::MAX),
        ];
        for (text, bytes) in cases {
            assert_eq!(parse(text), Ok(bytes), "{text}");
        }
    }

    #[test]
    fn nonsense_is_refused() {
        for text in ["", "MiB", "-1", "1.5", "1..2M", ".", "1e9", "12 parsecs", "1é", "1,000"] {
            assert!(parse(text).is_err(), "{text}");
        }
    }
}
