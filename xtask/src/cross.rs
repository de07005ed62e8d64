//! `cargo xtask cross`: tests the libraries on other architectures, under QEMU.
//!
//! Three targets cover what the usual machine cannot: the NEON kernels, 32-bit words and big-endian
//! byte order. On others the libraries need only compile.

use std::env;
use std::ffi::OsString;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::workspace::{self, is_installed, output_of, root};

const LIBRARIES: [&str; 7] = [
    "stringology-core",
    "partitioning-sets",
    "sparse-suffix-tree",
    "two-families-lcp",
    "lcs-runtime",
    "lcs-windows",
    "lcs-tradeoff",
];

/// A target whose tests are run.
struct Emulated {
    target: &'static str,
    /// The target's name in the GNU toolchain, which names its linker and its C library's folder.
    gnu: &'static str,
    emulator: &'static str,
}

const EMULATED: [Emulated; 3] = [
    Emulated {
        target: "aarch64-unknown-linux-gnu",
        gnu: "aarch64-linux-gnu",
        emulator: "qemu-aarch64",
    },
    Emulated {
        target: "armv7-unknown-linux-gnueabihf",
        gnu: "arm-linux-gnueabihf",
        emulator: "qemu-arm",
    },
    Emulated { target: "s390x-unknown-linux-gnu", gnu: "s390x-linux-gnu", emulator: "qemu-s390x" },
];

/// Targets that are only type-checked, if their standard library is installed.
const CHECKED: [&str; 6] = [
    "i686-unknown-linux-gnu",
    "powerpc64le-unknown-linux-gnu",
    "riscv64gc-unknown-linux-gnu",
    "wasm32-unknown-unknown",
    "aarch64-apple-darwin",
    "x86_64-pc-windows-msvc",
];

#[derive(clap::Args)]
pub(crate) struct Options {
    /// Only this target, which may be any that Rust knows; may be repeated
    #[arg(long = "target", value_name = "TRIPLE")]
    targets: Vec<String>,
    /// Only this library; may be repeated
    #[arg(short, long = "package", value_name = "NAME", value_parser = LIBRARIES)]
    packages: Vec<String>,
    /// Type-check the tests instead of running them, which needs no linker and no emulator
    #[arg(long)]
    check: bool,
    /// Arguments for the test programs, such as a name to filter by
    #[arg(last = true)]
    test_arguments: Vec<OsString>,
}

pub(crate) fn run(options: &Options) -> Result<()> {
    let compiler = Compiler::from_environment();
    let usual = EMULATED.iter().map(|emulated| emulated.target).chain(CHECKED);
    let (mut summary, mut failures) = (String::new(), 0);
    for target in chosen_or(&options.targets, usual) {
        let emulated = EMULATED.iter().find(|emulated| emulated.target == target);
        let optional = emulated.is_none() && options.targets.is_empty();
        let outcome = match compiler.has_standard_library(target) {
            Ok(true) => run_on(target, emulated, &compiler, options),
            Ok(false) if optional => {
                summary += &format!("skip  {target}: its standard library is not installed\n");
                continue;
            }
            Ok(false) => Err(anyhow::anyhow!("it needs `rustup target add {target}`")),
            Err(error) => Err(error),
        };
        failures += usize::from(outcome.is_err());
        summary += &match outcome {
            Ok(done) => format!("pass  {target}: {done}\n"),
            Err(error) => format!("FAIL  {target}: {error:#}\n"),
        };
    }
    print!("{summary}");
    ensure!(failures == 0, "{failures} of the targets failed");
    Ok(())
}

fn chosen_or(chosen: &[String], usual: impl IntoIterator<Item = &'static str>) -> Vec<&str> {
    if chosen.is_empty() {
        return usual.into_iter().collect();
    }
    chosen.iter().map(String::as_str).collect()
}

/// Tests or checks the libraries for one target, and says which it did.
fn run_on(
    target: &str,
    emulated: Option<&Emulated>,
    compiler: &Compiler,
    options: &Options,
) -> Result<&'static str> {
    let (arguments, done): (&[&str], _) = match emulated {
        Some(_) if options.check => (&["check", "--tests"], "the tests compile"),
        Some(_) => (&["test", "--tests", "--no-fail-fast"], "the tests pass"),
        None => (&["check"], "the libraries compile"),
    };
    let mut cargo = compiler.cargo(target, arguments);
    for package in chosen_or(&options.packages, LIBRARIES) {
        cargo.args(["--package", package]);
    }
    if let Some(emulated) = emulated.filter(|_| !options.check) {
        emulated.configure(&mut cargo)?;
        cargo.arg("--").args(&options.test_arguments);
    }
    let status = cargo.status().context("cannot start cargo")?;
    ensure!(status.success(), "`cargo {}` ended with {status}", arguments[0]);
    Ok(done)
}

/// The name of one of Cargo's environment variables for `target`.
fn target_variable(target: &str, setting: &str) -> String {
    format!("CARGO_TARGET_{}_{setting}", target.to_uppercase().replace(['-', '.'], "_"))
}

impl Emulated {
    /// Names Debian's linker and emulator, unless the user has named others.
    fn configure(&self, cargo: &mut Command) -> Result<()> {
        let linker = format!("{}-gcc", self.gnu);
        let runner = format!("{} -L /usr/{}", self.emulator, self.gnu);
        for (setting, program, value) in
            [("LINKER", &*linker, &linker), ("RUNNER", self.emulator, &runner)]
        {
            let variable = target_variable(self.target, setting);
            if env::var_os(&variable).is_none() {
                ensure!(is_installed(program), "install `{program}`, or set {variable}");
                cargo.env(variable, value);
            }
        }
        Ok(())
    }
}

/// The compiler for the other targets, which need not be the one that built this task.
struct Compiler {
    rustc: OsString,
    sysroot: Option<String>,
}

impl Compiler {
    fn from_environment() -> Self {
        let rustc = env::var_os("CROSS_RUSTC").or_else(|| env::var_os("RUSTC"));
        Self { rustc: rustc.unwrap_or("rustc".into()), sysroot: env::var("CROSS_SYSROOT").ok() }
    }

    fn sysroot_flag(&self) -> Option<String> {
        self.sysroot.as_ref().map(|folder| format!("--sysroot={folder}"))
    }

    fn has_standard_library(&self, target: &str) -> Result<bool> {
        let mut rustc = Command::new(&self.rustc);
        rustc.args(["--print", "target-libdir", "--target", target]).args(self.sysroot_flag());
        Ok(Path::new(String::from_utf8(output_of(&mut rustc)?)?.trim_end()).is_dir())
    }

    fn cargo(&self, target: &str, arguments: &[&str]) -> Command {
        let mut cargo = workspace::cargo();
        cargo.current_dir(root()).args(arguments).args(["--target", target]);
        // In a folder of its own, another compiler does not make the usual build stale.
        cargo.arg("--target-dir").arg(workspace::target().join("cross"));
        cargo.env("RUSTC", &self.rustc).env("CARGO_PROFILE_DEV_DEBUG", "false");
        if let Some(flag) = self.sysroot_flag() {
            let others = env::var("RUSTFLAGS").unwrap_or_default();
            let flags: Vec<&str> = others.split_whitespace().chain([&*flag]).collect();
            cargo.env("CARGO_ENCODED_RUSTFLAGS", flags.join("\x1f"));
        }
        cargo
    }
}
