#![doc = include_str!("../README.md")]

/// A SplitMix64 generator, so that a failing seed fails again on every platform.
#[derive(Clone, Debug)]
pub struct Rng(u64);

impl Rng {
    /// Starts the sequence that belongs to `seed`.
    pub fn new(seed: u64) -> Self {
        Self(seed)
    }

    /// The next 64 random bits.
    pub fn bits(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ (mixed >> 31)
    }

    /// A number in `0..bound`, or 0 if that range is empty.
    pub fn below(&mut self, bound: usize) -> usize {
        ((u128::from(self.bits()) * bound as u128) >> 64) as usize
    }
}

/// Uniform symbols from `0..alphabet`.
pub fn random(rng: &mut Rng, len: usize, alphabet: usize) -> Vec<u8> {
    (0..len).map(|_| rng.below(alphabet) as u8).collect()
}

/// `root`, repeated and cut to `len`.
pub fn periodic(root: &[u8], len: usize) -> Vec<u8> {
    root.iter().copied().cycle().take(len).collect()
}

/// A prefix of the Fibonacci word over 0 and 1.
pub fn fibonacci(len: usize) -> Vec<u8> {
    let (mut word, mut previous_len) = (vec![0, 1], 1);
    while word.len() < len {
        let current_len = word.len();
        word.extend_from_within(..previous_len);
        previous_len = current_len;
    }
    word.truncate(len);
    word
}

/// A prefix of the Thue–Morse word over 0 and 1.
pub fn thue_morse(len: usize) -> Vec<u8> {
    (0..len).map(|i| (i.count_ones() % 2) as u8).collect()
}

/// `text` with `edits` random positions overwritten by symbols from `0..alphabet`.
pub fn mutated(rng: &mut Rng, mut text: Vec<u8>, edits: usize, alphabet: usize) -> Vec<u8> {
    for _ in 0..edits.min(text.len()) {
        let position = rng.below(text.len());
        text[position] = rng.below(alphabet) as u8;
    }
    text
}

/// Runs of up to `longest` symbols with a few short roots, in every phase.
pub fn mixed_runs(rng: &mut Rng, len: usize, longest: usize) -> Vec<u8> {
    const ROOTS: [&[u8]; 5] = [&[0], &[0, 1], &[0, 0, 1], &[255], &[1, 0, 2, 0, 0, 1, 2]];
    let mut text = Vec::new();
    while text.len() < len {
        let root = ROOTS[rng.below(ROOTS.len())];
        let phase = rng.below(root.len());
        text.extend(root.iter().cycle().skip(phase).take(1 + rng.below(longest)));
    }
    text.truncate(len);
    text
}

/// A string of a randomly chosen kind: one of the above, with none, few or many edits.
pub fn any(rng: &mut Rng, len: usize) -> Vec<u8> {
    let text = match rng.below(8) {
        0 => {
            let alphabet = [2, 4, 256][rng.below(3)];
            random(rng, len, alphabet)
        }
        1 => fibonacci(len),
        2 => thue_morse(len),
        3 => vec![0; len],
        4 => mixed_runs(rng, len, 40),
        5 => mixed_runs(rng, len, len / 4 + 1),
        kind => {
            let root_len = 1 + rng.below(if kind == 6 { 12 } else { len / 8 + 1 });
            periodic(&random(rng, root_len, 3), len)
        }
    };
    let most_edits = [0, 4, len / 200, len / 20][rng.below(4)];
    let edits = rng.below(most_edits + 1);
    mutated(rng, text, edits, 4)
}

/// Two strings of at most `longest` symbols: unrelated, or edited cuts of one string.
pub fn any_pair(rng: &mut Rng, longest: usize) -> (Vec<u8>, Vec<u8>) {
    let (source, related) = (any(rng, longest), rng.below(4) > 0);
    let mut side = || {
        let len = longest - rng.below(longest + 1).min(rng.below(longest + 1));
        if !related {
            return any(rng, len);
        }
        let start = rng.below(longest - len + 1);
        let most_edits = [0, 5, len / 100, len / 15][rng.below(4)];
        let edits = rng.below(most_edits + 1);
        mutated(rng, source[start..start + len].to_vec(), edits, 5)
    };
    (side(), side())
}

/// Two strings of about `len` symbols with only short strings in common, at least one of which has
/// few distinct substrings: runs that differ in their ends or their lengths, or repeats and noise.
pub fn unlike_pair(rng: &mut Rng, len: usize) -> (Vec<u8>, Vec<u8>) {
    let (root_len, longest, kind) = (1 + rng.below(5), 2 + rng.below(12), rng.below(5));
    let root = random(rng, root_len, 3);
    let mut side = |side: usize| {
        let mut text = Vec::new();
        while text.len() < len {
            let (run_len, end) = match kind {
                0 => (rng.below(2 * longest), 3 + side),
                1 => (side + 2 * rng.below(longest / 2), 3),
                2 => (side * longest + rng.below(longest), 3),
                _ if side == 0 => return random(rng, len, 3),
                3 => return fibonacci(len),
                _ => return periodic(&root, len),
            };
            text.extend(root.iter().cycle().take(run_len).chain(&[end as u8]));
        }
        text
    };
    let (a, b) = (side(0), side(1));
    let edits = rng.below(2) * rng.below(8);
    let b = mutated(rng, b, edits, 5);
    if rng.below(2) == 0 { (a, b) } else { (b, a) }
}

/// Every string over 0 and 1 of length at most `longest`, and at most 63.
pub fn all_binary(longest: usize) -> impl Iterator<Item = Vec<u8>> + Clone {
    (0..=longest.min(63)).flat_map(|len| {
        (0..1u64 << len).map(move |bits| (0..len).map(|i| (bits >> i & 1) as u8).collect())
    })
}
