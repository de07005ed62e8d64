//! The names by which messages refer to the settings of a job.

lcs_formats::settings! {
    pub(crate) MEMORY = "Job::memory",
    pub(crate) CACHE = "Job::cache",
    pub(crate) ENGINE = "Job::engine",
    pub(crate) OUTPUT = "Job::output",
    pub(crate) MIN_LENGTH = "Job::min_length",
    pub(crate) SEED = "Job::seed",
    pub(crate) WORK_DIR = "Job::work_dir",
    pub(crate) SHARES = "Job::shares",
    pub(crate) SHARE = "Job::task",
    pub(crate) KEEP = "Job::dedup",
    pub(crate) AGAINST = "Job::dedup_against",
    pub(crate) HELD_BY = "Job::held_by",
    pub(crate) IGNORE_COMMON = "Job::ignore_common",
    pub(crate) WHOLE_DOCUMENTS = "Job::whole_documents",
    pub(crate) AT_LEAST = "Job::common",
}

/// What the front ends call the setting at `path`, such as `mask-runs` for `Options::mask_runs`.
pub fn short_name(path: &str) -> String {
    let name = match path {
        "Options::strands" => "strand",
        "Options::fields" => "field",
        "Options::id_fields" => "id-field",
        "Cleaning::Annotate" => "annotate",
        "Cleaning::DropAbove" => "drop-above",
        "Cleaner::new" => "output",
        "Job::task" => "share",
        "Job::dedup" => "keep",
        "Job::dedup_against" => "against",
        "Job::common" | "Job::held_by" => "at-least",
        _ => path.rsplit(':').next().unwrap_or(path),
    };
    name.replace('_', "-")
}
