//! The dot plot.

use crate::scratch::{Ran, Scratch, dna};
use roxmltree::Document;

const PLOT: &str = "--all --min-length 20 --plot";

/// The path data of the first element whose `id` or `class` is `name`.
fn path<'a>(svg: &'a Document, name: &str) -> &'a str {
    let mut nodes = svg.descendants();
    let node = nodes.find(|node| node.attribute("id").or(node.attribute("class")) == Some(name));
    node.unwrap().attribute("d").unwrap()
}

#[test]
fn strands_slope_opposite_ways_between_labelled_records() {
    let (one, two) = (dna(1, 300), dna(2, 300));
    let complement = |base| char::from(b"TGCA"["ACGT".find(base).unwrap()]);
    let reversed: String = two.chars().rev().map(complement).collect();
    let files = Scratch::pair(
        format!(">one\n{one}\n>two\n{two}\n"),
        format!(">q\n{one}\n>r\n{reversed}\n"),
    );
    files.lcs(&format!("a b --strand both {PLOT} p.svg")).success();
    let svg = files.read("p.svg");
    let svg = Document::parse(&svg).unwrap();

    // One cell stands for one base here, and rows are listed from the bottom.
    let cell = |x: usize, y: usize| format!("M0 {}.5m{x} 0h1 ", 599 - y);
    assert_eq!(path(&svg, "forward"), (0..300).map(|i| cell(i, i)).collect::<String>());
    assert_eq!(path(&svg, "reverse"), (0..300).map(|i| cell(599 - i, 300 + i)).collect::<String>());
    assert_eq!(path(&svg, "record-edges"), "M300 0v600");
    for label in ["A: a (bases)", "B: b (bases)", "one", "two", "r", "600", "reverse: 1"] {
        assert!(svg.descendants().any(|node| node.text() == Some(label)), "{label}");
    }
}

#[test]
fn its_size_is_bounded_and_a_closed_pipe_leaves_it_whole() {
    let files = Scratch::pair(dna(1, 2000), dna(2, 2000));
    let flags = "a b --format bytes --all --min-length 2 --plot";
    assert!(files.lcs(&format!("{flags} whole.svg")).success().lines().count() > 100_000);
    let mut child = files.spawn(&format!("{flags} cut.svg"));
    drop(child.stdout.take());
    Ran::wait(child).success();
    assert!(files.read("whole.svg") == files.read("cut.svg"));
    assert!(files.read("whole.svg").len() < 1 << 20);
}

#[test]
fn it_overwrites_no_input_and_fails_before_the_search() {
    let files = Scratch::pair(dna(1, 50), dna(1, 50));
    files.shell("ln a hard && ln -s b soft").success();
    for target in ["a", "./b", "hard", "soft"] {
        files.lcs(&format!("a b {PLOT} {target}")).assert_error(&[target, "one of the inputs"]);
    }
    files.shell(&format!("lcs - b {PLOT} a < a")).assert_error(&["one of the inputs"]);
    assert_eq!([files.read("a"), files.read("b")], [dna(1, 50), dna(1, 50)]);

    files.shell("printf kept > old.svg && printf kept > c.fa").success();
    files.lcs(&format!("a b {PLOT} c.fa")).assert_error(&["c.fa", ".svg"]);
    for target in ["old.svg", "new.svg"] {
        files.shell(&format!("lcs a b {PLOT} {target} > /dev/full")).assert_error(&["output"]);
    }
    assert_eq!([files.read("c.fa"), files.read("old.svg")], ["kept"; 2]);
    assert!(!files.path("new.svg").exists());

    let unwritable = files.lcs(&format!("a b {PLOT} a/p.svg"));
    unwritable.assert_error(&["a/p.svg"]);
    assert_eq!(unwritable.stdout, "");
}
