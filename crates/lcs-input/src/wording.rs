//! Lets each program name settings in its own way in errors and notes.
//!
//! A message often says which setting would help. A caller of this library knows the setting as
//! `Options::fields`, and the user of a command knows it by some flag. So a message is stored with a
//! NUL before each such path, as in `"choose one with \0Options::fields"`, and the path is worded
//! when the message is shown. Text from the inputs is escaped before it enters a message. It holds
//! no NUL, so it is never taken for a setting.

/// `message` with each marked path replaced by what `name` calls it.
pub(crate) fn render(message: &str, name: &dyn Fn(&str) -> String) -> String {
    let mut pieces = message.split('\0');
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let is_in_path = |c: char| c.is_ascii_alphabetic() || c == '_' || c == ':';
        let (path, rest) = piece.split_at(piece.find(|c| !is_in_path(c)).unwrap_or(piece.len()));
        text.extend([&name(path), rest]);
    }
    text
}

/// What the library itself calls a setting.
pub(crate) fn as_code(path: &str) -> String {
    format!("`{path}`")
}
