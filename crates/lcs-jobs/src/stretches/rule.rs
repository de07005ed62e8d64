//! What a search for stretches marks, in words.

use lcs_input::{Punctuation, Shape, Strands};
use lcs_tradeoff::Keep;

use super::{Copies, Stretches};

impl Stretches<'_> {
    /// Whether it looks for copies in a reference alone.
    pub fn is_overlap(&self) -> bool {
        self.copies == Copies::InReference
    }

    /// A few sentences that say which parts of the documents become stretches.
    pub fn rule(&self) -> String {
        let (job, options) = (self.run.job, &self.run.options);
        let (unit, window) = (self.catalog.scheme().length_unit(), job.shortest());
        let Shape { bridge, cut_at, min_remains } = job.shape;
        let place = match self.copies {
            Copies::InReference => "in one document of the reference",
            Copies::Within(Keep::First) => "earlier in the inputs",
            Copies::Against(Keep::First) => "in the earlier data, or earlier in the inputs",
            Copies::Within(_) => "anywhere else in the inputs",
            Copies::Against(_) => "in the earlier data, or anywhere else in the inputs",
        };
        let on_punctuation = match options.punctuation.unwrap_or_default() {
            Punctuation::Delete => "Punctuation is deleted.",
            Punctuation::Keep => "Only white space separates words.",
            _ => "Punctuation separates words.",
        };
        let fixed = [
            (self.catalog.scheme().has_words(), on_punctuation),
            (options.ignore_case, "Case is ignored."),
            (options.ignore_space, "Any run of white space is one space."),
            (options.normalize, "Text is compared in Unicode's form NFKC."),
            (options.strands == Strands::Both, "The reverse complement counts too."),
            (options.strands == Strands::Reverse, "Only the reverse complement counts."),
            (job.whole_documents, "A shorter document counts, whole, if an equal one lies there."),
        ];
        let numbered = [
            options
                .mask_runs_len()
                .map(|len| format!("Runs of {len} or more equal {unit}s match nothing.")),
            (job.held_by > 1)
                .then(|| format!("At least {} documents must hold them.", job.held_by)),
            job.ignore_common.map(|most| {
                format!("They are ignored if over {most} documents of the reference hold them.")
            }),
            (bridge > 0).then(|| format!("Stretches at most {bridge} {unit}s apart are joined.")),
            cut_at.map(|whole| format!("Each stretch shrinks to whole {whole}s.")),
            (min_remains > 0).then(|| {
                format!("If under {min_remains} {unit}s would remain, all of the document counts.")
            }),
        ];
        let mut sentences =
            vec![format!("Any {window} {unit}s in a row are marked if they also occur {place}.")];
        sentences.extend(
            fixed.into_iter().filter(|&(applies, _)| applies).map(|(_, words)| words.to_owned()),
        );
        sentences.extend(numbered.into_iter().flatten());
        sentences.join(" ")
    }
}
