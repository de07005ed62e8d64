//! Repetitive pairs, which defeat sampling and hashing in different ways.

use super::generated::{DNA, Sides, diverged, letters, marked_cuts};
use std::io::Write;
use test_strings::{Rng, periodic, random};

/// The length of each side.
pub(super) const LEN: usize = 8_000_000;

/// Two sides of [`LEN`] bytes, each made of pieces that `append` adds for the side 0 or 1.
pub(super) fn from_pieces(mut append: impl FnMut(&mut Vec<u8>, usize)) -> Sides {
    [0, 1].map(|side| {
        let mut text = Vec::new();
        while text.len() < LEN {
            append(&mut text, side);
        }
        text.truncate(LEN);
        text
    })
}

/// A length below `2^bits`, with every order of magnitude as likely as the next.
fn any_scale(rng: &mut Rng, bits: usize) -> usize {
    let floor = 1 << rng.below(bits);
    floor + rng.below(floor)
}

pub(super) fn one_letter(_: &mut Rng) -> Sides {
    [vec![b'a'; LEN], vec![b'a'; LEN - 12_345]]
}

pub(super) fn broken_letter(rng: &mut Rng) -> Sides {
    from_pieces(|text, _| text.push(if rng.below(1000) == 0 { b'b' } else { b'a' }))
}

fn runs_of_one_root(rng: &mut Rng, run_len: impl Fn(&mut Rng) -> usize) -> Sides {
    from_pieces(|text, _| {
        let (phase, len, gap) = (rng.below(6), run_len(rng), 1 + rng.below(8));
        text.extend(b"TTAGGG".iter().cycle().skip(phase).take(len));
        text.extend(letters(rng, gap, DNA));
    })
}

pub(super) fn runs(rng: &mut Rng) -> Sides {
    runs_of_one_root(rng, |rng| 12 + any_scale(rng, 15))
}

pub(super) fn short_runs(rng: &mut Rng) -> Sides {
    runs_of_one_root(rng, |rng| 100 + rng.below(100))
}

pub(super) fn tandem(rng: &mut Rng) -> Sides {
    let units = [2, 3, 5, 12, 37, 68, 171, 340, 1_200, 5_000].map(|len| letters(rng, len, DNA));
    from_pieces(|text, _| {
        let array = periodic(&units[rng.below(units.len())], 10_000 + rng.below(190_000));
        text.extend(diverged(rng, &array, 100));
        let gap = rng.below(2_000);
        text.extend(letters(rng, gap, DNA));
    })
}

pub(super) fn satellite(rng: &mut Rng) -> Sides {
    let unit = letters(rng, 171, DNA);
    from_pieces(|text, _| text.extend(diverged(rng, &unit, 100)))
}

pub(super) fn thue_morse(rng: &mut Rng) -> Sides {
    marked_cuts(rng, test_strings::thue_morse, LEN, 0)
}

pub(super) fn edited_thue_morse(rng: &mut Rng) -> Sides {
    marked_cuts(rng, test_strings::thue_morse, LEN, 2_000)
}

pub(super) fn near_copies(rng: &mut Rng) -> Sides {
    let ancestor = letters(rng, 20_000, DNA);
    from_pieces(|text, _| {
        let spacing = 100 + rng.below(900);
        text.extend(diverged(rng, &ancestor, spacing));
    })
}

/// Each side is far more like itself than like the other, so long repeats are not matches.
pub(super) fn two_clades(rng: &mut Rng) -> Sides {
    let ancestor = letters(rng, 20_000, DNA);
    let founders = [0, 1].map(|_| diverged(rng, &ancestor, 100));
    from_pieces(|text, side| text.extend(diverged(rng, &founders[side], 1_000)))
}

pub(super) fn zero_images(rng: &mut Rng) -> Sides {
    const BLOCK: usize = 4096;
    let file = |rng: &mut Rng| {
        let len = 16 + any_scale(rng, 16);
        random(rng, len, 256)
    };
    let shared: Vec<_> = (0..100).map(|_| file(rng)).collect();
    from_pieces(|text, _| {
        match rng.below(3) {
            0 => text.extend(&shared[rng.below(shared.len())]),
            1 => text.extend(file(rng)),
            _ => text.resize(text.len() + BLOCK * any_scale(rng, 5), 0),
        }
        text.resize(text.len().next_multiple_of(BLOCK), 0);
    })
}

pub(super) fn logs(rng: &mut Rng) -> Sides {
    // Each `#` becomes a decimal digit and each `%` a hexadecimal one.
    const TEMPLATES: [&str; 8] = [
        "INFO  http: GET /api/v2/orders/###### status=200 bytes=#### took=##ms trace=%%%%%%%%%%%%",
        "INFO  http: GET /healthz status=200 bytes=2 took=0ms client=\"probe/1.29\"",
        "DEBUG pool: connection ## returned to the pool, # idle of 64",
        "INFO  auth: user ##### signed in from 10.0.#.1## with token %%%%%%%%-%%%%-%%%%",
        "DEBUG cache: miss for catalogue:item:####, loading it from the primary store",
        "INFO  queue: heartbeat acknowledged by all replicas",
        "WARN  db: slow query (### ms): SELECT id, total FROM orders WHERE customer = #####",
        "ERROR worker: job %%%%%% failed: connection reset\n\tat net::Stream::read (stream.rs:214)\n\
         \tat rpc::Client::call (client.rs:88)\n\tat jobs::Invoice::run (invoice.rs:41)",
    ];
    let mut clocks = [0; 2];
    from_pieces(|text, side| {
        clocks[side] += any_scale(rng, 8);
        let (seconds, millis) = (clocks[side] / 1000, clocks[side] % 1000);
        let (hour, minute, second) = (seconds / 3600, seconds / 60 % 60, seconds % 60);
        write!(text, "2024-03-09T{hour:02}:{minute:02}:{second:02}.{millis:03}Z ")
            .expect("writing to a vector cannot fail");
        let template = TEMPLATES[rng.below(TEMPLATES.len()).min(rng.below(TEMPLATES.len()))];
        text.extend(template.bytes().map(|byte| match byte {
            b'#' => b'0' + rng.below(10) as u8,
            b'%' => b"0123456789abcdef"[rng.below(16)],
            _ => byte,
        }));
        text.push(b'\n');
    })
}

pub(super) fn disjoint(rng: &mut Rng) -> Sides {
    [letters(rng, LEN, DNA), letters(rng, LEN, b"acgt")]
}

/// The answer is 1. Both sides use the same letters, so comparing alphabets does not show that.
pub(super) fn disjoint_bigrams(rng: &mut Rng) -> Sides {
    let mut letters = [0; 2];
    from_pieces(|text, side| {
        letters[side] = (letters[side] + 1 + 8 * side + rng.below(7)) % 16;
        text.push(b'a' + letters[side] as u8);
    })
}

pub(super) fn tiny_and_large(rng: &mut Rng) -> Sides {
    [letters(rng, 200, DNA), letters(rng, LEN, DNA)]
}
