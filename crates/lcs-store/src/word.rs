//! The integer types that symbols come in.

use bytemuck::Pod;

/// `u8`, `u16`, `u32` or `u64`. It cannot be implemented elsewhere.
pub trait Word: sealed::Sealed {}

mod sealed {
    pub trait Sealed: super::Pod + Ord + Send + Sync + Into<u64> {
        /// The low bits of `value`.
        fn truncated(value: u64) -> Self;
        /// Converts between this machine's byte order and little-endian.
        fn little_endian(self) -> Self;
    }
}

macro_rules! words {
    ($($word:ty),+) => {$(
        impl Word for $word {}

        impl sealed::Sealed for $word {
            fn truncated(value: u64) -> Self {
                value as Self
            }

            fn little_endian(self) -> Self {
                self.to_le()
            }
        }
    )+};
}
words!(u8, u16, u32, u64);

/// Evaluates `$body` with `$word` as the [`Word`] of `$width` bytes. It leads from
/// a width that is known at run time to code that is generic over the symbol type.
///
/// ```
/// let width = 2;
/// assert_eq!(lcs_store::by_width!(width, S => S::MAX.to_string()), "65535");
/// ```
#[macro_export]
macro_rules! by_width {
    ($width:expr, $word:ident => $body:expr) => {
        match $width {
            1 => $crate::by_width!(u8 as $word => $body),
            2 => $crate::by_width!(u16 as $word => $body),
            4 => $crate::by_width!(u32 as $word => $body),
            _ => $crate::by_width!(u64 as $word => $body),
        }
    };
    ($type:ty as $word:ident => $body:expr) => {{
        type $word = $type;
        $body
    }};
}

/// Whether `symbols` has `wanted`. It has no early exit, so that it compiles to vector code.
pub fn holds<S: Word>(symbols: &[S], wanted: S) -> bool {
    symbols.iter().fold(false, |found, &symbol| found | (symbol == wanted))
}

/// Where `symbols` has one of `wanted`, which are few.
pub fn positions<'a, S: Word>(
    symbols: &'a [S],
    wanted: &'a [S],
) -> impl Iterator<Item = usize> + 'a {
    const STRIDE: usize = 64;
    let symbols = if wanted.is_empty() { &[] } else { symbols };
    let strides = symbols.chunks(STRIDE).zip((0..).step_by(STRIDE));
    strides.filter(|(stride, _)| wanted.iter().any(|&one| holds(stride, one))).flat_map(
        |(stride, start)| {
            let all = stride.iter().zip(start..);
            all.filter(|(symbol, _)| wanted.contains(symbol)).map(|(_, position)| position)
        },
    )
}
