//! Puts the page together.

use lcs_jobs::{Note, Summary, Totals};

use crate::Report;
use crate::report::BINS;
use crate::text::{self, count, grouped, percent};

/// Nothing may be fetched, even if some text were ever taken for markup.
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";
const MOST_WARNINGS: usize = 20;

impl Report {
    /// The whole page, once the search has given its `summary`. `word` puts a warning in the user's terms.
    pub fn page(&self, summary: &Summary, word: impl Fn(&Note) -> String) -> String {
        let Self { command, rule, .. } = self;
        let title = if self.is_overlap { "Overlap" } else { "Repeats" };
        let stopped = (!summary.is_final)
            .then(|| "The search was interrupted, so this page is not complete.".to_owned());
        let warnings = summary.notes.iter().chain(&summary.advice).filter(|note| note.is_warning());
        let warnings = stopped.into_iter().chain(warnings.take(MOST_WARNINGS).map(word));
        let warning = |words: String| {
            format!(
                "<p class=\"warning\">{}</p>\n",
                text::name(words.as_bytes(), text::LONGEST_COMMAND)
            )
        };
        format!(
            r#"<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="{POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<style>
{style}</style>
</head>
<body>
<h1>{title}</h1>
<p class="verdict">{verdict}</p>
<p id="rule">{rule}</p>
<p><code id="command">{command}</code></p>
{warnings}{files}{histogram}{repeats}{documents}<script>
{script}</script>
</body>
</html>
"#,
            style = include_str!("page.css"),
            script = include_str!("page.js"),
            verdict = self.verdict(summary.totals),
            warnings = String::from_iter(warnings.map(warning)),
            files = self.files(summary.totals),
            histogram = self.histogram(),
            repeats = self.repeats(),
            documents = self.documents(),
        )
    }

    fn verdict(&self, all: Totals) -> String {
        format!(
            "<b>{}</b> of {} {} touched, and <b>{}</b> covered above one half. In all, <b>{}</b> of the {}s are covered.",
            grouped(all.touched),
            count(all.documents, "document"),
            if all.touched == 1 { "is" } else { "are" },
            grouped(all.over_half),
            percent(all.fraction()),
            self.scheme.length_unit(),
        )
    }

    fn files(&self, all: Totals) -> String {
        let row = |name: &str, totals: Totals| {
            let Totals { documents, too_short, touched, over_half, covered, .. } = totals;
            let cells = [documents, too_short, touched, over_half, covered]
                .map(|number| format!(r#"<td data-value="{number}">{}</td>"#, grouped(number)));
            let fraction = totals.fraction();
            format!(
                "<tr><th scope=\"row\">{name}</th>{}<td data-value=\"{fraction}\">{}</td></tr>\n",
                cells.concat(),
                percent(fraction)
            )
        };
        let mut kept = Vec::from_iter(&self.files.kept);
        kept.sort_by_key(|(_, place, _)| place);
        let rows = String::from_iter(
            kept.iter().map(|(.., (name, totals))| row(&format!("<bdi>{name}</bdi>"), *totals)),
        );
        let covered = format!("Covered {}s", self.scheme.length_unit());
        let heads = ["File", "Documents", "Too short", "Touched", "Over half", &covered, "Share"];
        format!(
            r#"<h2>Totals of {}</h2>
<p class="controls" hidden><input id="file-filter" type="search" placeholder="Filter files" aria-label="Filter files"></p>
<div class="scroll"><table id="files">
<thead><tr>{}</tr></thead>
<tbody>
{rows}</tbody>
<tfoot>{}</tfoot>
</table></div>
{}"#,
            count(self.files.offered, "file"),
            heads.map(|head| format!(r#"<th scope="col">{head}</th>"#)).concat(),
            row("All files", all),
            omitted(
                self.files.offered - kept.len(),
                "file",
                "with no more touched documents than these. The last row includes them"
            ),
        )
    }

    fn histogram(&self) -> String {
        let most = self.histogram.into_iter().max().unwrap_or(0);
        let bar = |(bin, documents): (usize, usize)| {
            format!(
                r#"<tr><th scope="row">{}–{}%</th><td>{}</td><td><div class="bar" style="width:{:.1}%"></div></td></tr>
"#,
                100 * bin / BINS,
                100 * (bin + 1) / BINS,
                grouped(documents),
                100.0 * documents as f64 / most as f64,
            )
        };
        match most {
            0 => String::new(),
            _ => format!(
                "<h2>Touched documents, by their covered share</h2>\n<table id=\"histogram\">\n{}</table>\n",
                String::from_iter(self.histogram.into_iter().enumerate().map(bar))
            ),
        }
    }

    fn repeats(&self) -> String {
        match &self.repeats[..] {
            "" => String::new(),
            items => format!(
                "<h2>The passages that repeat most</h2>\n<p class=\"aside\">These sources begin the most stretches. Each is \
                 shown by the shortest of those.</p>\n<ol id=\"repeats\">\n{items}</ol>\n"
            ),
        }
    }

    fn documents(&self) -> String {
        let kept = &self.documents.kept;
        if kept.is_empty() {
            return String::new();
        }
        format!(
            r#"<h2>The most covered documents</h2>
{}<p class="aside">An ellipsis stands where text is left out. Documents and positions count from 0, and lines from 1.</p>
<p class="controls" hidden><input id="filter" type="search" placeholder="Filter by name or text" aria-label="Filter documents">
<select id="order" aria-label="Order"><option value="fraction">Largest share first</option>
<option value="covered">Most covered first</option><option value="place">As in the files</option></select></p>
<div id="documents">
{}</div>
"#,
            omitted(
                self.documents.offered - kept.len(),
                "touched document",
                "with no larger share than these"
            ),
            String::from_iter(kept.iter().map(|(.., article)| &article[..])),
        )
    }
}

fn omitted(number: usize, noun: &str, which: &str) -> String {
    match number {
        0 => String::new(),
        _ => format!("<p class=\"omitted\">Left out: {}, {which}.</p>\n", count(number, noun)),
    }
}
