//! The list of pairs.

use super::debian::Packaged;
use super::generated::{DNA, Sides, fibonacci, planted, uniform};
use super::pair::{Kind, Pair, Source};
use super::{few_substrings, shapes};
use test_strings::Rng;

const MIB: usize = 1 << 20;

/// Every pair, in the order of the tables.
pub(crate) fn catalogue() -> Vec<Pair> {
    [genomes(), corpus(), documents(), repetitive(), short_answers(), sweeps()]
        .into_iter()
        .flatten()
        .collect()
}

fn pair(kind: Kind, name: &str, about: &str, source: Source) -> Pair {
    Pair { name: name.into(), about: about.into(), kind, source }
}

fn seeded(generate: impl Fn(&mut Rng) -> Sides + 'static) -> Source {
    Source::Generated(Box::new(generate))
}

fn strain(species: &str, name: &str) -> Packaged {
    let path = format!("usr/share/doc/ragout/examples/{species}/references/{name}.fasta.gz");
    Packaged::new("ragout-examples", &path)
}

/// `*` stands for each of the two variants.
fn variants(package: &str, path: &str, variants: [&str; 2]) -> [Packaged; 2] {
    variants
        .map(|variant| Packaged::new(&package.replace('*', variant), &path.replace('*', variant)))
}

fn linux_archives() -> [Packaged; 2] {
    variants("linux-source-*", "usr/src/linux-source-*.tar.xz", ["6.1", "6.12"])
}

fn documents() -> Vec<Pair> {
    let strains =
        ["COL", "JKD6008", "N315", "RF122", "USA300_FPR3757"].map(|name| strain("S.Aureus", name));
    vec![
        pair(
            Kind::Documents,
            "code",
            "four folders of Linux 6.1 and 6.12",
            Source::Trees(linux_archives()),
        ),
        pair(
            Kind::Documents,
            "strains",
            "five *S. aureus* strains",
            Source::Strains(strains.into()),
        ),
    ]
}

fn genomes() -> Vec<Pair> {
    let strains =
        |species, names: [&str; 2]| Source::Genomes(names.map(|name| strain(species, name)));
    let smalt = |name: &str| {
        Packaged::new("smalt-examples", &format!("usr/share/doc/smalt/test/data/{name}.fa.gz"))
    };
    [
        ("saureus", "*S. aureus* COL and USA300", strains("S.Aureus", ["COL", "USA300_FPR3757"])),
        ("ecoli", "*E. coli* MG1655 and DH1", strains("E.Coli", ["MG1655-K12", "DH1"])),
        ("hpylori", "*H. pylori* G27 and SJM180", strains("H.Pylori", ["G27", "SJM180"])),
        ("vcholerae", "*V. cholerae* H1 and O395", strains("V.Cholerae", ["H1", "O395"])),
        (
            "plasmodium",
            "two malaria parasites",
            Source::Genomes(["genome_1", "cigar_ref"].map(smalt)),
        ),
        ("chrx", "70 Mb of human chromosome X, halved", Source::Halves(smalt("hs37chrXtrunc"))),
    ]
    .map(|(name, about, source)| pair(Kind::Corpus, name, about, source))
    .into()
}

fn corpus() -> Vec<Pair> {
    let files = |package, path, both| Source::Files(variants(package, path, both));
    let english = files("dict-*", "usr/share/dictd/*.dict.dz", ["gcide", "wn"]);
    let llvm = files("libllvm*", "usr/lib/x86_64-linux-gnu/libLLVM-*.so.1", ["14", "15"]);
    let linux = Source::Archives(linux_archives());
    let bytes: Vec<u8> = (0..=u8::MAX).collect();
    [
        ("english", "the GCIDE and WordNet dictionaries", english),
        ("llvm", "libLLVM 14 and 15", llvm),
        ("randdna", "uniform over four letters", seeded(|rng| uniform(rng, 64 * MIB, DNA))),
        ("randbytes", "uniform bytes", seeded(move |rng| uniform(rng, 64 * MIB, &bytes))),
        ("fib", "Fibonacci words, 300 edits each", seeded(|rng| fibonacci(rng, 32 * MIB))),
        ("linux", "source archives of Linux 6.1 and 6.12", linux),
    ]
    .map(|(name, about, source)| pair(Kind::Corpus, name, about, source))
    .into()
}

fn repetitive() -> Vec<Pair> {
    use shapes::*;
    [
        ("one-letter", "one repeated letter", seeded(one_letter)),
        ("broken-letter", "one letter, and another at 0.1% of positions", seeded(broken_letter)),
        ("runs", "runs of one root, up to 32 kB each", seeded(runs)),
        ("short-runs", "runs of one root, 100 to 200 bytes each", seeded(short_runs)),
        ("tandem", "tandem repeats, units of 2 to 5,000, 1% mutated", seeded(tandem)),
        ("satellite", "one 171-base unit throughout, 1% mutated", seeded(satellite)),
        ("thue-morse", "shifted cuts of the Thue–Morse word", seeded(thue_morse)),
        ("edited-thue-morse", "the same with 2,000 edits each", seeded(edited_thue_morse)),
        ("near-copies", "400 copies of 20 kb a side, 0.1 to 1% mutated", seeded(near_copies)),
        ("two-clades", "near-copies of two founders 2% apart", seeded(two_clades)),
        ("zero-images", "zero-filled disk images that share files", seeded(zero_images)),
        ("logs", "log lines with timestamps and IDs", seeded(logs)),
        ("disjoint", "disjoint alphabets", seeded(disjoint)),
        (
            "disjoint-bigrams",
            "the same letters, no two in the same order",
            seeded(disjoint_bigrams),
        ),
        ("tiny-and-large", "200 random bases against 8 MB", seeded(tiny_and_large)),
    ]
    .map(|(name, about, source)| pair(Kind::Shape, name, about, source))
    .into()
}

fn short_answers() -> Vec<Pair> {
    use few_substrings::*;
    [
        ("unlike-runs", "runs of up to 30 bytes, ended by different letters", seeded(unlike_runs)),
        ("unlike-repeats", "the same with a root of 5, up to 120 bytes", seeded(unlike_repeats)),
        ("odd-and-even", "runs of odd length against even, up to 24", seeded(odd_and_even_runs)),
        ("short-and-long", "runs of up to 20 against 21 to 80", seeded(short_and_long_runs)),
        ("run-and-noise", "one run against random text over its letters", seeded(run_and_noise)),
        ("noise-and-unit", "random bases against copies of 1,000", seeded(noise_and_unit)),
        ("fib-and-noise", "a Fibonacci word against random bits", seeded(fibonacci_and_noise)),
    ]
    .map(|(name, about, source)| pair(Kind::FewSubstrings, name, about, source))
    .into()
}

fn sweeps() -> Vec<Pair> {
    let with_match = |kind, name: &str, len, shared| {
        pair(kind, name, "random DNA with one match", seeded(move |rng| planted(rng, len, shared)))
    };
    let short = |name, about, source| pair(Kind::Short, name, about, source);
    let mut pairs =
        Vec::from([32, 256, 2048, 16_384, 131_072, 1_048_576].map(|shared| {
            with_match(Kind::Planted, &format!("planted-{shared}"), 16_000_000, shared)
        }));
    pairs.extend([1, 10, 64, 640].map(|mib| {
        let source = seeded(move |rng| uniform(rng, mib * MIB, DNA));
        pair(Kind::Grown, &format!("dna-{mib}mib"), "uniform over four letters", source)
    }));
    pairs.extend([
        with_match(Kind::Scaled, "dna-x1", 3_000_000, 200),
        with_match(Kind::Scaled, "dna-x10", 30_000_000, 2_000),
        pair(Kind::Scaled, "fib-x1", "Fibonacci words", seeded(|rng| fibonacci(rng, 3_000_000))),
        pair(Kind::Scaled, "fib-x10", "Fibonacci words", seeded(|rng| fibonacci(rng, 30_000_000))),
        short("short-dna", "random bases", seeded(|rng| uniform(rng, 100, DNA))),
        short(
            "short-text",
            "random letters",
            seeded(|rng| uniform(rng, 100, b" etaoinshrdlucmfw")),
        ),
        short(
            "short-runs-of-a",
            "nearly one letter",
            seeded(|rng| uniform(rng, 100, b"aaaaaaaaab")),
        ),
    ]);
    pairs
}
