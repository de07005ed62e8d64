//! The inner loops over keys, once for each instruction set.
//!
//! `interface` says what they compute. `portable` does it for every processor, and `avx2` and
//! `neon` do it with vectors. All give the same results, so a set never depends on the machine.

#[cfg(target_arch = "x86_64")]
mod avx2;
mod interface;
#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
mod neon;
mod portable;
#[cfg(any(
    target_arch = "x86_64",
    all(target_arch = "aarch64", target_feature = "neon", target_endian = "little")
))]
mod shuffle;
#[cfg(test)]
mod tests;

#[cfg(target_arch = "x86_64")]
pub(super) use avx2::Avx2 as Best;
pub(super) use interface::{GROUP, Kernel, Key, Lanes, MASK_LEN, Recurrence, SCAN_SLACK};
#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
pub(super) use neon::Neon as Best;
pub(super) use portable::Portable;

/// The kernel to try first.
#[cfg(not(any(
    target_arch = "x86_64",
    all(target_arch = "aarch64", target_feature = "neon", target_endian = "little")
)))]
pub(super) type Best = Portable;
