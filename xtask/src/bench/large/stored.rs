//! The shards as people store them, each time against the decoder of that form.

use super::measure::{Bench, DEDUP, figure};
use crate::data::large;
use crate::python::{Environment, succeed};
use anyhow::{Result, ensure};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

const TO_PARQUET: &str = "import sys, pyarrow.json as j, pyarrow.parquet as p
p.write_table(j.read_json(sys.argv[1]), sys.argv[2])";
/// It prints its own seconds, which leave out the start of Python.
const FROM_PARQUET: &str =
    "import sys, time, pathlib, concurrent.futures as f, pyarrow.parquet as p
start, read = time.time(), lambda path: len(p.read_table(path, use_threads=False))
list(f.ThreadPoolExecutor(2).map(read, pathlib.Path(sys.argv[1]).iterdir()))
print(time.time() - start)";

/// The seconds in which a shell runs `script` on each file of `folder`, two at a time. The file is
/// `$0`, and the folder for results is `$1`.
fn on_each(script: &str, folder: &Path, results: &Path) -> Result<f64> {
    let mut shell = Command::new("sh");
    shell.args(["-c", r#"ls | xargs -P 2 -I {} sh -c "$0" {} "$1""#, script]).arg(results);
    let start = Instant::now();
    succeed(shell.current_dir(folder))?;
    Ok(start.elapsed().as_secs_f64())
}

/// A folder beside the `shards`, which `script` fills unless it exists.
fn converted(shards: &Path, extension: &str, script: &str) -> Result<PathBuf> {
    let (folder, partial) = (shards.with_extension(extension), shards.with_extension("partial"));
    if !folder.exists() {
        eprintln!("preparing {}", folder.display());
        fs::create_dir_all(&partial)?;
        on_each(script, shards, &partial)?;
        fs::rename(partial, &folder)?;
    }
    Ok(folder)
}

fn least(run: impl Fn() -> Result<f64>) -> Result<f64> {
    Ok(run()?.min(run()?).min(run()?))
}

pub(super) struct Stored {
    python: PathBuf,
    shards: PathBuf,
    zstd: PathBuf,
    gzip: PathBuf,
    parquet: PathBuf,
    passages: PathBuf,
    short_rows: [PathBuf; 2],
}

impl Stored {
    pub(super) fn prepare(shards: &Path, raw: &Path, english: &Path) -> Result<Self> {
        let python =
            Environment::with_requirements("venv", "python/requirements.txt")?.program("python");
        let to_parquet =
            format!(r#"'{}' -c '{TO_PARQUET}' $0 "$1/${{0%jsonl}}parquet""#, python.display());
        Ok(Self {
            python,
            shards: shards.to_owned(),
            zstd: converted(shards, "zstd", r#"zstd -3 < $0 > "$1/$0.zst""#)?,
            gzip: converted(shards, "gzip", r#"gzip < $0 > "$1/$0.gz""#)?,
            parquet: converted(shards, "columns", &to_parquet)?,
            passages: large::passages(english, raw)?,
            short_rows: [large::short_rows(english, 1)?, large::short_rows(english, 10)?],
        })
    }

    pub(super) fn measure(&self, bench: &Bench) -> Result<()> {
        let Self { shards, zstd, gzip, parquet, passages, .. } = self;
        let shell = |script, folder| least(|| on_each(script, folder, &bench.scratch));
        let report = |name: &str, seconds: f64, against: (&str, f64, Option<f64>)| {
            let (what, ratio, most) = against;
            bench.report(name, vec![figure("seconds", seconds, None), figure(what, ratio, most)])
        };
        let decoding = shell("zstd -dc $0 > /dev/null", zstd)?;
        bench.report("`zstd -d` of the shards", vec![figure("seconds", decoding, None)])?;
        for (job, most) in [
            ("overlap --min-length 50", 2.0),
            ("overlap --min-length 50 --ignore-case --ignore-space", 3.0),
            ("overlap --min-length 10 --unit word --ignore-case", 4.0),
            (DEDUP, 3.5),
            ("dedup --min-length 50 --unit word", 6.0),
        ] {
            let inputs: &[&Path] =
                if job.starts_with("dedup") { &[zstd] } else { &[zstd, passages] };
            let seconds = bench.fastest(job, inputs)?.seconds;
            report(
                &format!("`{job}`"),
                seconds,
                ("over `zstd -d`", seconds / decoding, Some(most)),
            )?;
        }
        let recoding = shell(r#"zstd -dc $0 | zstd -3 > "$1/$0""#, zstd)?;
        let seconds = bench.fastest(&format!("{DEDUP} --output work"), &[zstd])?.seconds;
        let against = ("over `zstd -d` piped into `zstd -3`", seconds / recoding, Some(1.2));
        report(&format!("`{DEDUP} --output`"), seconds, against)?;

        let (plain, count) = (bench.fastest(DEDUP, &[shards])?.seconds, bench.row_count()?);
        let read_parquet = || {
            let mut python = Command::new(&self.python);
            let printed = python.args(["-c", FROM_PARQUET]).arg(parquet).output()?.stdout;
            Ok(String::from_utf8(printed)?.trim().parse()?)
        };
        for (form, folder, decoder, decoding) in [
            ("gzip", gzip, "`gzip -d`", shell("gzip -dc $0 > /dev/null", gzip)?),
            ("Parquet", parquet, "pyarrow's reading", least(read_parquet)?),
        ] {
            let seconds = bench.fastest(DEDUP, &[folder])?.seconds;
            ensure!(bench.row_count()? == count, "{form} gives another answer");
            let what = format!("the time beyond that on plain shards, over {decoder}");
            let against = (&*what, (seconds - plain) / decoding, Some(1.5));
            report(&format!("`{DEDUP}` on {form}"), seconds, against)?;
        }
        let [few, many] = &self.short_rows;
        let time =
            |rows| bench.fastest("dedup --min-length 50", &[rows]).map(|usage| usage.seconds);
        let (few, many) = (time(few)?, time(many)?);
        let against = ("over one million", many / few, Some(12.0));
        report("`dedup --min-length 50` of ten million short rows", many, against)
    }
}
