//! `cargo xtask package`: uses the crates as a stranger would, in a folder outside the checkout.

use std::env::consts::EXE_SUFFIX;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::workspace::{self, output_of};

const COMMAND_CRATE: &str = "lcs-cli";
const LICENCES: [&str; 2] = ["LICENSE-MIT", "LICENSE-APACHE"];

/// What `cargo metadata` says of a package.
#[derive(Deserialize)]
struct Package {
    name: String,
    version: String,
    publish: Option<Vec<String>>,
    description: Option<String>,
    license: Option<String>,
    readme: Option<String>,
    rust_version: Option<String>,
    categories: Vec<String>,
}

pub(crate) fn run() -> Result<()> {
    let packages = published()?;
    let folder = tempfile::tempdir()?;
    let outside = Outside(folder.path());
    ensure!(!outside.0.starts_with(workspace::root()), "TMPDIR lies inside the checkout");

    // The builds below verify each package, as Cargo would.
    let package = ["package", "--quiet", "--workspace", "--locked", "--allow-dirty", "--no-verify"];
    output_of(outside.cargo(workspace::root()).args(package))?;
    let mut patches = String::from("[patch.crates-io]\n");
    for package in &packages {
        let sources = outside.unpack(package).with_context(|| package.name.clone())?;
        if package.name != COMMAND_CRATE {
            patches += &format!("{} = {{ path = {} }}\n", package.name, json!(sources));
        }
    }
    write(&outside.0.join(".cargo/config.toml"), patches)?;

    for package in &packages {
        if package.name == COMMAND_CRATE {
            outside.install("package", &["--path", &outside.sources(package).to_string_lossy()])?;
        } else {
            outside.build_against(package).with_context(|| package.name.clone())?;
        }
        println!("pass  {} from its package", package.name);
    }
    fs::remove_dir_all(outside.0.join(".cargo"))?;
    let url = format!("file://{}", workspace::root().display());
    outside.install("git", &["--locked", "--git", &url, COMMAND_CRATE])?;
    println!("pass  {COMMAND_CRATE} from the last commit, by git URL");
    Ok(())
}

fn published() -> Result<Vec<Package>> {
    #[derive(Deserialize)]
    struct Metadata {
        packages: Vec<Package>,
    }
    let mut cargo = workspace::cargo();
    cargo.current_dir(workspace::root()).args(["metadata", "--no-deps", "--format-version", "1"]);
    let Metadata { mut packages } = serde_json::from_slice(&output_of(&mut cargo)?)?;
    packages.retain(|package| package.publish.is_none());
    Ok(packages)
}

fn write(path: &Path, content: impl AsRef<[u8]>) -> Result<()> {
    path.parent().map(fs::create_dir_all).transpose()?;
    fs::write(path, content).with_context(|| format!("cannot write {}", path.display()))
}

/// A folder that knows nothing of the workspace.
struct Outside<'a>(&'a Path);

impl Outside<'_> {
    /// All builds share one output folder and one profile, so each dependency compiles once.
    fn output() -> PathBuf {
        workspace::target().join("package-check")
    }

    fn cargo(&self, folder: &Path) -> Command {
        let mut cargo = workspace::cargo();
        cargo.current_dir(folder).env("CARGO_TARGET_DIR", Self::output());
        cargo.envs([("CARGO_PROFILE_DEV_OPT_LEVEL", "0"), ("CARGO_PROFILE_DEV_DEBUG", "false")]);
        cargo
    }

    fn sources(&self, Package { name, version, .. }: &Package) -> PathBuf {
        self.0.join(format!("{name}-{version}"))
    }

    /// Unpacks the package, checks its metadata and licences, and returns its folder.
    fn unpack(&self, package: &Package) -> Result<PathBuf> {
        let Package { name, version, description, license, readme, rust_version, .. } = package;
        ensure!(license.as_deref() == Some("MIT OR Apache-2.0"), "the licence is {license:?}");
        ensure!(description.is_some() && rust_version.is_some(), "no description or rust-version");
        let archive = Self::output().join(format!("package/{name}-{version}.crate"));
        output_of(Command::new("tar").current_dir(self.0).arg("-xzmf").arg(archive))?;
        let sources = self.sources(package);
        ensure!(readme.as_ref().is_some_and(|file| sources.join(file).is_file()), "no README");
        for file in LICENCES {
            let original = fs::read(workspace::root().join(file))?;
            ensure!(fs::read(sources.join(file)).ok() == Some(original), "no true copy of {file}");
        }
        Ok(sources)
    }

    /// Runs the library's example as a program whose one dependency is that library.
    fn build_against(&self, package: &Package) -> Result<()> {
        let Package { name, version, categories, .. } = package;
        let program = self.0.join(format!("uses-{name}"));
        let manifest = format!(
            "[package]\nname = \"uses-{name}\"\nedition = \"2024\"\n\n\
             [dependencies]\n{name} = \"={version}\"\n"
        );
        write(&program.join("Cargo.toml"), manifest)?;
        let example = fs::read_dir(self.sources(package).join("examples"))?.next();
        write(&program.join("src/main.rs"), fs::read(example.context("no example")??.path())?)?;
        if categories.iter().any(|category| category.starts_with("no-std")) {
            // This panic handler clashes with that of `std`, if any dependency links it.
            let library = format!(
                "#![no_std]\nextern crate {};\n\
                 #[panic_handler]\nfn panic(_: &core::panic::PanicInfo) -> ! {{ loop {{}} }}\n",
                name.replace('-', "_")
            );
            write(&program.join("src/lib.rs"), library)?;
        }
        // Quietly, since every program leaves some patches unused and Cargo would warn of each.
        let printed = output_of(self.cargo(&program).args(["run", "--quiet"]))?;
        ensure!(!printed.is_empty(), "the example printed nothing");
        Ok(())
    }

    /// Installs `lcs` from `source` into the folder `name`, and runs the main job with it.
    fn install(&self, name: &str, source: &[&str]) -> Result<()> {
        let root = self.0.join(name);
        let mut cargo = self.cargo(self.0);
        output_of(cargo.args(["install", "--quiet", "--debug", "--root"]).arg(&root).args(source))?;

        let shared = test_strings::fibonacci(50_000);
        write(&root.join("a"), [&[2; 300][..], &shared].concat())?;
        write(&root.join("b"), [&[3; 70_000][..], &shared, &[3]].concat())?;
        let mut lcs = Command::new(root.join(format!("bin/lcs{EXE_SUFFIX}")));
        lcs.current_dir(&root).args(["a", "b", "--memory", "1MiB", "--json"]);
        let answer: Value = serde_json::from_slice(&output_of(&mut lcs)?)?;
        let found = [&answer["length"], &answer["a"]["start"], &answer["b"]["start"]];
        ensure!(found == [50_000, 300, 70_000], "lcs from {name} printed {answer}");
        Ok(())
    }
}
