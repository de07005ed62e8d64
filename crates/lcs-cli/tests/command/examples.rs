//! Runs the examples of the manual.
//!
//! In a `console` block, each `$ ` line that starts with `lcs` or `printf` must print the lines
//! below it. A line that is only `...` stands for any lines. A page's commands share one folder.

use crate::scratch::Scratch;
use std::fs;
use std::path::{Path, PathBuf};

const CRATE: &str = env!("CARGO_MANIFEST_DIR");

fn files_in(folder: PathBuf) -> impl Iterator<Item = PathBuf> {
    fs::read_dir(folder).into_iter().flatten().map(|entry| entry.unwrap().path())
}

/// Each command of `page`, with the lines shown below it.
fn examples(page: &str) -> Vec<(String, Vec<&str>)> {
    let mut examples = Vec::new();
    let mut lines = page.lines();
    while lines.any(|line| line == "```console") {
        let mut block = lines.by_ref().take_while(|&line| line != "```").peekable();
        while let Some(line) = block.next() {
            let mut command = line.strip_prefix("$ ").expect("a block starts with `$ `").to_owned();
            while command.ends_with('\\') {
                command.extend(["\n", block.next().unwrap()]);
            }
            let shown = std::iter::from_fn(|| block.next_if(|line| !line.starts_with("$ ")));
            examples.push((command, shown.collect()));
        }
    }
    examples.retain(|(command, _)| command.starts_with("lcs") || command.starts_with("printf"));
    examples
}

fn agrees(shown: &[&str], printed: &[&str]) -> bool {
    match shown {
        [] => printed.is_empty(),
        ["...", rest @ ..] => (0..=printed.len()).any(|skipped| agrees(rest, &printed[skipped..])),
        [line, rest @ ..] => printed.first() == Some(line) && agrees(rest, &printed[1..]),
    }
}

fn folder_with_example_data() -> Scratch {
    files_in(Path::new(CRATE).join("examples/data")).fold(Scratch::new(), |folder, file| {
        let name = format!("crates/lcs-cli/examples/data/{}", file.file_name().unwrap().display());
        folder.with(&name, fs::read(file).unwrap())
    })
}

#[test]
fn the_manual_shows_what_the_command_prints() {
    let (own, root) = (Path::new(CRATE), Path::new(CRATE).join("../.."));
    let mut pages = vec![own.join("README.md")];
    // A packaged crate comes without the workspace's pages.
    if root.join("crates/lcs-cli").is_dir() {
        pages.extend(files_in(root.clone()).chain(files_in(root.join("docs"))));
    }
    let mut count = 0;
    for path in pages.iter().filter(|path| path.extension().is_some_and(|end| end == "md")) {
        let (page, folder) = (fs::read_to_string(path).unwrap(), folder_with_example_data());
        for (command, shown) in examples(&page) {
            let printed = folder.shell(&format!("exec 2>&1; {command}")).stdout;
            let lines: Vec<_> = printed.lines().collect();
            assert!(agrees(&shown, &lines), "{}: `{command}` printed\n{printed}", path.display());
            count += 1;
        }
    }
    assert!(count > 0);
}
