//! `cargo xtask python`: checks the Python sources, builds the wheel from the source distribution,
//! and tests it as installed.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, ensure};

use crate::workspace::{self, root};

#[derive(clap::Args)]
pub(crate) struct Options {
    /// Also install the last commit by its git URL
    #[arg(long)]
    git: bool,
}

pub(crate) fn run(options: &Options) -> Result<()> {
    let tools = Environment::with_requirements("venv", "python/requirements.txt")?;
    for check in [&["ruff", "check"][..], &["ruff", "format", "--check"], &["mypy"]] {
        succeed(tools.module(check).current_dir(root()))?;
    }
    // `cargo xtask package` needs most of the same dependencies, so each compiles once.
    let quick = [("CARGO_PROFILE_DEV_OPT_LEVEL", "0"), ("CARGO_PROFILE_DEV_DEBUG", "false")];
    let build = |command: &mut Command| {
        succeed(
            command.envs(quick).env("CARGO_TARGET_DIR", workspace::target().join("package-check")),
        )
    };
    let outside = tempfile::tempdir()?;
    let sources = tools.unpack_source_distribution(outside.path())?;
    let wheel = tools.build_wheel(&sources, "dev", build)?;
    tools.install(&wheel)?;
    succeed(tools.module(&["pytest", "--quiet"]).current_dir(root()))?;

    let fresh = Environment::new(outside.path().join("wheel"))?;
    fresh.install(&wheel)?;
    fresh.try_package(outside.path())?;
    println!("pass  the wheel of the source distribution, in a fresh environment");
    if options.git {
        let fresh = Environment::new(outside.path().join("git"))?;
        let mut pip = fresh.module(&["pip", "install", "--quiet", "--no-cache-dir"]);
        build(
            pip.arg(format!("git+file://{}", root().display()))
                .env("MATURIN_PEP517_ARGS", "--profile dev"),
        )?;
        fresh.try_package(outside.path())?;
        println!("pass  the last commit, by git URL");
    }
    Ok(())
}

pub(crate) fn succeed(command: &mut Command) -> Result<()> {
    let status = command.status().with_context(|| format!("cannot start {command:?}"))?;
    ensure!(status.success(), "{command:?} ended with {status}");
    Ok(())
}

/// A virtual environment.
pub(crate) struct Environment(PathBuf);

impl Environment {
    fn new(folder: PathBuf) -> Result<Self> {
        let environment = Self(folder);
        if !environment.program("pip").exists() {
            let python = env::var_os("PYTHON").unwrap_or("python3".into());
            succeed(Command::new(python).args(["-m", "venv"]).arg(&environment.0))?;
        }
        Ok(environment)
    }

    /// One that is kept among Cargo's outputs.
    pub(crate) fn kept(name: &str) -> Self {
        Self(workspace::target().join("python").join(name))
    }

    /// Sets up a [kept](Self::kept) one.
    pub(crate) fn with_requirements(name: &str, requirements: &str) -> Result<Self> {
        let environment = Self::new(Self::kept(name).0)?;
        let mut pip = environment.module(&["pip", "install", "--quiet", "--no-compile", "-r"]);
        succeed(pip.arg(root().join(requirements)))?;
        Ok(environment)
    }

    pub(crate) fn program(&self, name: &str) -> PathBuf {
        self.0.join("bin").join(name)
    }

    fn module(&self, words: &[&str]) -> Command {
        let mut python = Command::new(self.program("python"));
        python.arg("-m").args(words).env("PIP_DISABLE_PIP_VERSION_CHECK", "1");
        python
    }

    /// Makes the source distribution, unpacks it in `folder`, and returns its top.
    fn unpack_source_distribution(&self, folder: &Path) -> Result<PathBuf> {
        let (packed, sources) = (folder.join("sdist"), folder.join("sources"));
        succeed(self.module(&["maturin", "sdist", "--out"]).arg(&packed).current_dir(root()))?;
        let archive = fs::read_dir(&packed)?.next().context("maturin made no archive")??.path();
        fs::create_dir(&sources)?;
        // Its files bear a fixed old date. Without `-m`, Cargo would reuse a build of older sources.
        let mut tar = Command::new("tar");
        succeed(tar.current_dir(&sources).args(["--strip-components=1", "-xzmf"]).arg(archive))?;
        Ok(sources)
    }

    /// Has `build` run pip on `sources` with this Cargo profile, and returns the wheel.
    pub(crate) fn build_wheel(
        &self,
        sources: &Path,
        profile: &str,
        build: impl Fn(&mut Command) -> Result<()>,
    ) -> Result<PathBuf> {
        let folder = self.0.join("wheels");
        let _ = fs::remove_dir_all(&folder);
        // The build backend looks for maturin on the search path.
        let inherited = env::var_os("PATH").unwrap_or_default();
        let path =
            env::join_paths([self.0.join("bin")].into_iter().chain(env::split_paths(&inherited)))?;
        let mut pip = self.module(&["pip", "wheel", "--quiet", "--no-build-isolation"]);
        pip.env("PATH", path).env("MATURIN_PEP517_ARGS", format!("--profile {profile}"));
        build(pip.arg(sources).arg("--wheel-dir").arg(&folder))?;
        let wheel = fs::read_dir(&folder)?.next().context("pip made no wheel")??.path();
        ensure!(
            wheel.to_string_lossy().contains("-cp310-abi3-"),
            "{} is not for all versions",
            wheel.display()
        );
        Ok(wheel)
    }

    pub(crate) fn install(&self, wheel: &Path) -> Result<()> {
        succeed(self.module(&["pip", "install", "--quiet", "--force-reinstall"]).arg(wheel))
    }

    /// Runs the command and the manual's first example, in `folder`.
    fn try_package(&self, folder: &Path) -> Result<()> {
        let page = fs::read_to_string(root().join("docs/python.md"))?;
        let example = page.split("```").find_map(|block| block.strip_prefix("python\n"));
        let mut python = Command::new(self.program("python"));
        succeed(
            python.current_dir(folder).args(["-c", example.context("the manual has no example")?]),
        )?;
        succeed(Command::new(self.program("lcs")).current_dir(folder).arg("--version"))
    }
}
