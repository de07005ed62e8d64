//! `--ignore-common`, `--longest` and `--totals`, against a search by brute force.

use crate::scratch::{P, Scratch, U, dna, gzip, jsonl};
use serde_json::{Value, json};
use std::cmp::Reverse;
use test_strings::Rng;

fn any_texts(rng: &mut Rng) -> Vec<String> {
    let mut phrase = || {
        String::from_iter((0..rng.below(9)).map(|_| ["a", "b", " ", "é", "è", "©"][rng.below(6)]))
    };
    let phrases = Vec::from_iter((0..7).map(|_| phrase()));
    (0..14).map(|_| (0..rng.below(5)).map(|_| &phrases[rng.below(7)][..]).collect()).collect()
}

fn holds(text: &str, part: &[u8]) -> bool {
    text.as_bytes().windows(part.len()).any(|window| window == part)
}

fn with_rows(files: Scratch, name: &str, texts: &[String]) -> Scratch {
    files.with(name, jsonl(&Vec::from_iter(texts.iter().map(String::as_str))))
}

#[test]
fn common_windows_are_ignored_and_the_totals_add_up() {
    for seed in 0..80 {
        let rng = &mut Rng::new(seed);
        let (texts, window, most) = (any_texts(rng), 3 + rng.below(8), 1 + rng.below(3));
        let (reference, tests) = texts.split_at(8);
        let names = ["b/0.jsonl", "b/1.jsonl", "b/2.jsonl"];
        let files = with_rows(Scratch::new(), "a.jsonl", reference);
        let files = names
            .into_iter()
            .zip(tests.chunks(2))
            .fold(files, |files, (name, some)| with_rows(files, name, some));
        let (mut listed, mut totals) = (Vec::new(), [[0; 6]; 4]);
        for (number, text) in tests.iter().enumerate() {
            let mut is_marked = vec![false; text.len()];
            for (start, some) in text.as_bytes().windows(window).enumerate() {
                let holders = reference.iter().filter(|other| holds(other, some)).count();
                is_marked[start..start + window]
                    .iter_mut()
                    .for_each(|is| *is |= (1..=most).contains(&holders));
            }
            let (mut at, mut covered) = (0, 0);
            for run in is_marked.chunk_by(bool::eq) {
                let (start, end) =
                    (text.ceil_char_boundary(at), text.floor_char_boundary(at + run.len()));
                at += run.len();
                if run[0] && start < end {
                    listed.push(json!([names[number / 2], number % 2, start, end]));
                    covered += end - start;
                }
            }
            let [is_short, is_touched, is_over] =
                [(1..window).contains(&text.len()), covered > 0, 2 * covered > text.len()]
                    .map(usize::from);
            for row in [number / 2, 3] {
                let own = [1, is_short, is_touched, is_over, text.len(), covered];
                totals[row].iter_mut().zip(own).for_each(|(sum, one)| *sum += one);
            }
        }
        let memory = ["0", "1MiB"][seed as usize % 2];
        let arguments = format!(
            "overlap a.jsonl b --min-length {window} --ignore-common {most} --memory {memory}"
        );
        let place = |row: &Value| json!([row["file"], row["document"], row["start"], row["end"]]);
        assert_eq!(Vec::from_iter(files.rows(&arguments).iter().map(place)), listed, "seed {seed}");
        let printed = files.lcs(&format!("{arguments} --totals"));
        assert_eq!(printed.status, i32::from(listed.is_empty()));
        let row = |(name, sums): (&str, [usize; 6])| {
            let fraction = sums[5] as f64 / sums[4].max(1) as f64;
            format!("{name}\t{}\t{fraction:.6}\n", sums.map(|sum| sum.to_string()).join("\t"))
        };
        let header = "file\tdocuments\ttoo_short\ttouched\tover_half\tlength\tcovered\tfraction\n";
        let rows = names.into_iter().chain(["(all)"]).zip(totals).map(row);
        assert_eq!(printed.stdout, header.to_owned() + &String::from_iter(rows), "seed {seed}");
    }
}

#[test]
fn each_document_gets_the_longest_passage_that_one_other_holds() {
    for seed in 0..100 {
        let rng = &mut Rng::new(seed);
        let (texts, window) = (any_texts(rng), 3 + rng.below(6));
        let files =
            with_rows(with_rows(Scratch::new(), "a.jsonl", &texts[..6]), "b.jsonl", &texts[6..]);
        let question = ["overlap", "dedup", "dedup --keep none"][seed as usize % 3];
        for row in files.rows(&format!(
            "{question} --against a.jsonl b.jsonl --min-length {window} --summary --longest --text"
        )) {
            let number = 6 + row["document"].as_u64().unwrap() as usize;
            let may_hold =
                |&other: &usize| [other < 6, other < number, other != number][seed as usize % 3];
            let is_held = |part: &[u8]| {
                (0..texts.len()).filter(may_hold).any(|other| holds(&texts[other], part))
            };
            let own = &texts[number];
            let ranges = (0..own.len())
                .flat_map(|start| (start + window..=own.len()).map(move |end| (start, end)));
            let whole = |(start, end)| {
                own.floor_char_boundary(end).saturating_sub(own.ceil_char_boundary(start))
            };
            let best = (ranges.filter(|&(start, end)| is_held(&own.as_bytes()[start..end])))
                .max_by_key(|&(start, end)| (whole((start, end)), end - start, Reverse(start)))
                .filter(|&range| whole(range) > 0);
            let (longest, source) = (&row["longest"], &row["longest"]["source"]);
            let expected = best.map(|range| [own.ceil_char_boundary(range.0), whole(range)]);
            let found = longest.is_object().then(|| json!([longest["start"], longest["length"]]));
            assert_eq!(found, expected.map(|numbers| json!(numbers)), "seed {seed}: {row}");
            if let Some(text) = longest["text"].as_str() {
                let other = source["document"].as_u64().unwrap() as usize
                    + if source["file"] == "a.jsonl" { 0 } else { 6 };
                let start = source["start"].as_u64().unwrap() as usize;
                assert!(
                    may_hold(&other) && texts[other][start..].starts_with(text),
                    "seed {seed}: {row}"
                );
            }
        }
    }
}

#[test]
fn a_table_has_a_cell_for_each_column_even_without_a_longest_passage() {
    let files = Scratch::new().with("a.jsonl", jsonl(&[&format!("{U}{U}"), P, P, "Hi", "Hi"]));
    assert_eq!(
        files
            .lcs("dedup a.jsonl --min-length 50 --summary --longest --text --whole-documents")
            .success(),
        format!(
            "file\tdocument\tlength\tcovered\tfraction\tlongest_start\tlongest_end\tlongest_length\t\
             longest_source_file\tlongest_source_start\tlongest_source_document\tlongest_text\n\
             a.jsonl\t0\t160\t80\t0.500000\t\t\t\t\t\t\t\n\
             a.jsonl\t2\t80\t80\t1.000000\t0\t80\t80\ta.jsonl\t0\t1\t{P}\n\
             a.jsonl\t4\t2\t2\t1.000000\t0\t2\t2\ta.jsonl\t0\t3\tHi\n"
        )
    );
    for (arguments, words) in [
        ("dedup a.jsonl --longest", "add --summary"),
        ("dedup a.jsonl --totals --summary", "choose one"),
        ("dedup a.jsonl --report r.txt", "must end in .html"),
        ("overlap a.jsonl a.jsonl --ignore-common 1 --work-dir w", "cannot run as tasks"),
    ] {
        files.lcs(&format!("{arguments} --min-length 50")).assert_error(&[words]);
    }
}

#[test]
fn scores_and_the_report_see_all_portions_of_a_corpus() {
    let (template, leak) = (dna(1, 60), dna(2, 100));
    // Many small members hold 33 MiB of text, and take over 1 MiB themselves.
    let filler = gzip(jsonl(&[&"-".repeat(33 << 10), &dna(9, 3000).to_lowercase()])).repeat(1024);
    let shard = |texts: &[&str]| [gzip(jsonl(texts)), filler.clone()].concat();
    let files = Scratch::new()
        .with("shards/1.jsonl.gz", shard(&[&template, &leak[..50], "brief", "rare"]))
        .with(
            "shards/2.jsonl.gz",
            shard(&[&template[10..], &format!("before {leak} after"), "brief"]),
        )
        .with("test.jsonl", jsonl(&[&template, &leak, "brief", "rare"]));
    let arguments =
        "overlap shards test.jsonl --min-length 40 --threads 1 --whole-documents --ignore-common 1";
    let brief = |row: &Value| {
        let (longest, source) = (&row["longest"], &row["longest"]["source"]);
        json!([row["document"], row["covered"], longest["length"], source["file"], source["start"]])
    };
    let rows = files.rows(&format!("{arguments} --summary --longest --report r.html"));
    assert_eq!(
        Value::from_iter(rows.iter().map(brief)),
        json!([
            [0, 49, 60, "shards/1.jsonl.gz", 0],
            [1, 89, 100, "shards/2.jsonl.gz", 7],
            [3, 4, 4, "shards/1.jsonl.gz", 0]
        ])
    );
    assert!(
        files
            .read("r.html")
            .contains(&format!(r#">before <mark class="copy">{leak}</mark> after<"#))
    );
}
