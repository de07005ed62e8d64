//! Names the settings in the messages of `lcs-input` by their flags.

/// The flag that sets the library item at `path`, such as `--mask-runs` for `Options::mask_runs`.
pub(crate) fn flag(path: &str) -> String {
    let name = match path {
        "Options::strands" => "strand",
        "Options::fields" => "field",
        "Options::id_fields" => "id-field",
        "Cleaning::Annotate" => "annotate",
        "Cleaning::DropAbove" => "drop-above",
        "Cleaner::new" => "output",
        _ => path.trim_start_matches("Options::"),
    };
    format!("--{}", name.replace('_', "-"))
}
