//! The disk traffic of the longest match, on texts that outgrow a fixed cache.

use anyhow::{Result, bail};
use lcs_tradeoff::Search;
use test_strings::{Rng, random};

use crate::conformance::disk::{self, Disk, Traffic};
use crate::conformance::options::Options;
use crate::conformance::shapes::counted;

const DISK: Disk = Disk { cache: 1 << 15, block: 1 << 10 };
const MOST: Traffic = Traffic { read: 4.0, written: 0.0 };

pub(crate) fn control(options: &Options) -> Result<String> {
    let traffic = |factor: usize| {
        let rng = &mut Rng::new(0);
        let a = random(rng, factor << 16, 4);
        let excerpt = |_| a[rng.below(a.len() - 256)..][..256].to_vec();
        let b = (0..factor << 8).flat_map(excerpt).collect();
        let [a, b] = [a, b].map(|text| counted(&text));
        Ok(DISK.traffic(&[&a, &b], || Search::new().threads(1).longest(&a, &b)).1)
    };
    match disk::linear(options, "shuffled excerpts", MOST, &traffic) {
        Ok(_) => bail!("the scattered reads went unnoticed"),
        Err(error) => Ok(format!("rejected on {error}")),
    }
}
