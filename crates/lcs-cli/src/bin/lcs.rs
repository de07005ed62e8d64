//! The `lcs` command. It is a library too, so that the Python package can carry it.

fn main() -> std::process::ExitCode {
    lcs_cli::main(&std::env::args_os().collect::<Vec<_>>()).into()
}
