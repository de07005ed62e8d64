//! Markdown tables and their cells.

/// A table whose first `words` columns hold text and the rest numbers.
pub(super) fn table(
    header: &str,
    words: usize,
    rows: impl IntoIterator<Item = Vec<String>>,
) -> String {
    let rows: String =
        rows.into_iter().map(|cells| format!("\n| {} |", cells.join(" | "))).collect();
    if rows.is_empty() {
        return "Not measured.".into();
    }
    let numbers = header.split('|').count() - words;
    format!("| {header} |\n|{}{}{rows}", "---|".repeat(words), "--:|".repeat(numbers))
}

pub(super) fn or_dash(cell: Option<String>) -> String {
    cell.unwrap_or("–".into())
}
