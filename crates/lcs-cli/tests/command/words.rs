//! Words as symbols, against a plain splitter and a search by brute force.

use crate::scratch::{Scratch, jsonl};
use serde_json::{Value, json};
use std::ops::Range;
use test_strings::Rng;
use unicode_normalization::UnicodeNormalization;

const SCRAPS: [&str; 28] = [
    "a",
    "A",
    "b",
    "7",
    "abcdefg",
    "ABCDEFGH",
    "abcdefghi",
    " ",
    " ",
    " ",
    "  ",
    "\n",
    "'",
    ".",
    ", ",
    "_",
    "\0",
    "é",
    "É",
    "e\u{301}",
    "\u{301}",
    "ﬁ",
    "fi",
    "中",
    "ก\u{e34}",
    "Слово",
    "\u{a0}",
    "—",
];

#[derive(Clone, Copy, Debug)]
struct Rule {
    punctuation: &'static str,
    ignores_case: bool,
    normalizes: bool,
}

impl Rule {
    fn any(rng: &mut Rng) -> Self {
        let punctuation = ["space", "delete", "keep"][rng.below(3)];
        Self { punctuation, ignores_case: rng.below(2) == 0, normalizes: rng.below(3) == 0 }
    }

    fn flags(self) -> String {
        let case = if self.ignores_case { " --ignore-case" } else { "" };
        format!(
            "--unit word --punctuation {}{case}{}",
            self.punctuation,
            if self.normalizes { " --normalize" } else { "" }
        )
    }

    /// The spelling and the bytes of each word.
    fn words(self, text: &str) -> Vec<(String, Range<usize>)> {
        let (mut words, mut is_open, mut is_alone) =
            (Vec::<(String, Range<usize>)>::new(), false, false);
        let keeps = self.punctuation == "keep";
        for (at, c) in text.char_indices() {
            let (is_mark, is_unspaced) =
                ("\u{301}\u{e34}".contains(c), "中ก".contains(c) && !keeps);
            if c.is_whitespace() || !(keeps || is_mark || c.is_alphanumeric()) {
                is_open &= !c.is_whitespace() && self.punctuation == "delete";
                continue;
            }
            if !is_open || is_unspaced || is_alone && !is_mark {
                words.push((String::new(), at..at));
                (is_open, is_alone) = (true, is_unspaced);
            }
            let (spelling, bytes) = words.last_mut().unwrap();
            spelling.push(c);
            bytes.end = at + c.len_utf8();
        }
        for (spelling, _) in &mut words {
            *spelling = if self.normalizes { spelling.nfkc().collect() } else { spelling.clone() };
            *spelling = if self.ignores_case { spelling.to_lowercase() } else { spelling.clone() };
        }
        words
    }
}

fn any_texts(rng: &mut Rng, rule: Rule) -> Vec<String> {
    // Normalising takes a mark together with the character before it, which then has no position apart.
    let usable =
        Vec::from_iter(SCRAPS.into_iter().filter(|&scrap| !rule.normalizes || scrap != "\u{301}"));
    let scraps = &usable[..if rng.below(3) == 0 { 17 } else { usable.len() }];
    let phrases =
        Vec::from_iter((0..8).map(|_| {
            String::from_iter((0..rng.below(12)).map(|_| scraps[rng.below(scraps.len())]))
        }));
    let text = |_| {
        let most = [3, 12, 150][rng.below(3)];
        (0..rng.below(most)).map(|_| &phrases[rng.below(8)][..]).collect()
    };
    (0..6).map(text).collect()
}

#[test]
fn stretches_and_fractions_count_words_and_positions_stay_in_the_original() {
    const WAYS: [&str; 4] =
        ["--threads 1", "--memory 0", "--cache 0 --memory 1MiB", "--work-dir w --shares 3"];
    for seed in 0..120 {
        let rng = &mut Rng::new(seed);
        let rule = Rule::any(rng);
        let (texts, window, is_jsonl) = (any_texts(rng, rule), 1 + rng.below(9), rng.below(2) == 0);
        let files =
            texts.iter().enumerate().fold(Scratch::new(), |files, (number, text)| match is_jsonl {
                true => files.with(&format!("all/{number}.jsonl"), jsonl(&[text])),
                false => files.with(&format!("all/{number}.txt"), text),
            });
        let (mut seen, mut listed, mut covered) =
            (std::collections::HashSet::new(), Vec::new(), Vec::new());
        for text in &texts {
            let (words, mut stretches) = (rule.words(text), Vec::<Range<usize>>::new());
            for (start, some) in words.windows(window).enumerate() {
                match stretches.last_mut() {
                    _ if seen.insert(Vec::from_iter(
                        some.iter().map(|(spelling, _)| spelling.clone()),
                    )) => {}
                    Some(last) if start <= last.end => last.end = start + window,
                    _ => stretches.push(start..start + window),
                }
            }
            let position = |byte| if is_jsonl { byte } else { text[..byte].chars().count() };
            for stretch in &stretches {
                let (start, end) = (words[stretch.start].1.start, words[stretch.end - 1].1.end);
                listed.push(json!([
                    position(start),
                    position(end),
                    stretch.len(),
                    text[start..end]
                ]));
            }
            let sum: usize = stretches.iter().map(Range::len).sum();
            covered.extend((sum > 0).then(|| json!([words.len(), sum])));
        }
        let format = if is_jsonl { "jsonl" } else { "text" };
        let arguments = format!(
            "dedup all --format {format} --min-length {window} {} {}",
            rule.flags(),
            WAYS[seed as usize % 4]
        );
        let columns = |flag, keys: &[&str]| {
            let of_row = |row: &Value| Value::from_iter(keys.iter().map(|key| row[key].clone()));
            Vec::from_iter(files.rows(&format!("{arguments} {flag}")).iter().map(of_row))
        };
        assert_eq!(
            columns("--text", &["start", "end", "length", "text"]),
            listed,
            "{seed}: {arguments}"
        );
        assert_eq!(columns("--summary", &["length", "covered"]), covered, "{seed}: {arguments}");
    }
}

#[test]
fn every_question_finds_the_longest_run_of_words() {
    for seed in 0..30 {
        let rng = &mut Rng::new(seed);
        let rule = Rule::any(rng);
        let texts = any_texts(rng, rule);
        let [a, b] = [texts[0].clone(), texts[1].clone() + " x"];
        let spellings =
            |text: &str| Vec::from_iter(rule.words(text).into_iter().map(|(spelling, _)| spelling));
        let (x, y) = (spellings(&a), spellings(&b));
        let run =
            |(i, j): (usize, usize)| x[i..].iter().zip(&y[j..]).take_while(|(x, y)| x == y).count();
        let longest = (0..x.len())
            .flat_map(|i| (0..y.len()).map(move |j| (i, j)))
            .map(run)
            .max()
            .unwrap_or(0);
        let files = Scratch::pair(&a, &b);
        for question in ["a b", "a b --top 1", "common a b"] {
            let ran = files.lcs(&format!("{question} --json {}", rule.flags()));
            let found =
                ran.stdout.lines().next().map_or(json!({"length": 0}), |row| row.parse().unwrap());
            assert_eq!(found["length"], longest, "{seed}: {question} {ran:?}");
        }
        let printed = files.lcs(&format!("a b --print {}", rule.flags())).stdout;
        assert_eq!(spellings(&printed).len(), longest, "{seed}");
    }
    let files = Scratch::pair("So, it goes; so it goes.", "it  goes");
    assert!(
        files.lcs("repeat a --unit word --ignore-case").success().starts_with("length:  3 words\n")
    );
    assert_eq!(files.all("--unit word --min-length 2"), [[4, 0, 2], [16, 0, 2]]);
}

#[test]
fn two_words_with_one_hash_stay_apart() {
    const TWINS: [&str; 2] = ["ohnebljnkcopjifa", "joemlliijimicnkk"];
    let [a, b] = TWINS.map(|twin| format!("one {twin} two"));
    let files = Scratch::pair(&a, &b).with("both", a + " " + &b);
    assert_eq!(files.longest("--unit word").unwrap()[2], 1);
    for inputs in ["overlap a b", "dedup a b", "dedup both"] {
        assert_eq!(
            files.lcs(&format!("{inputs} --unit word --min-length 2")).status,
            1,
            "{inputs}"
        );
    }
    let tasks = "dedup a b --unit word --min-length 2 --shares 2 --work-dir";
    files.lcs(&format!("{tasks} w")).assert_error(&["two words have the same hash", "--seed"]);
    assert_eq!(files.lcs(&format!("{tasks} other --seed 1")).status, 1);
}

#[test]
fn any_vocabulary_and_any_length_of_word_is_exact() {
    let vocabulary = |first| {
        String::from_iter((first..first + 70_000).map(|number| format!("vocabulary{number} ")))
    };
    let huge = |last: &str| "Long".repeat(20_000) + last;
    let files = Scratch::pair(
        format!("{} {} {}", vocabulary(0), huge("a"), huge("é")),
        format!(
            "{} x {} y {} z {}",
            vocabulary(69_990),
            huge("b"),
            huge("-É").to_uppercase(),
            huge(&"'".repeat(40_000))
        ),
    );
    let rows =
        files.rows("overlap a b --unit word --punctuation delete --ignore-case --min-length 1");
    let brief = |row: &Value| {
        json!([row["length"], row["end"].as_u64().unwrap() - row["start"].as_u64().unwrap()])
    };
    assert_eq!(Value::from_iter(rows.iter().map(brief)), json!([[10, 159], [1, 80_002]]));
}

#[test]
fn cuts_count_words_and_take_the_signs_of_whole_sentences() {
    let files = Scratch::new().with("a.jsonl", jsonl(&["one two three; four five six"])).with(
        "b.jsonl",
        jsonl(&[
            "Yes. “One, two, three!” No, four five six? Fine.",
            "(one two three)",
            "one two three, oh, four five six",
        ]),
    );
    let cleaned = |flags: &str| {
        files.lcs(&format!("overlap a.jsonl b.jsonl --unit word --ignore-case --min-length 3 --output o {flags}")).success();
        files.read("o/b.jsonl")
    };
    assert_eq!(cleaned(""), jsonl(&["Yes. “!” No, ? Fine.", ", oh, "]));
    assert_eq!(cleaned("--bridge 1"), jsonl(&["Yes. “? Fine."]));
    assert_eq!(cleaned("--min-remains 3"), jsonl(&["Yes. “!” No, ? Fine."]));
    assert_eq!(
        cleaned("--cut-at sentence"),
        jsonl(&["Yes. No, four five six? Fine.", "one two three, oh, four five six"])
    );
}

#[test]
fn words_need_text() {
    let files = Scratch::pair(">a\nACGT\n", ">b\nACGT\n");
    files.lcs("a b --unit word").assert_error(&["--unit word needs --format text"]);
    files.lcs("a b --unit word --format bytes").assert_error(&["--unit word needs --format text"]);
    files.lcs("a b --punctuation keep").assert_error(&["--punctuation needs --unit word"]);
}
