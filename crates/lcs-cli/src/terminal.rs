//! Standard error: messages, and one status line that gives way to all other output.

use crate::escape;
use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};

const ERASE_LINE: &str = "\r\x1b[K";

static STATUS_SHOWN: AtomicBool = AtomicBool::new(false);

/// Makes one line of `message`, whatever characters it holds.
pub(crate) fn line(message: impl Display) -> String {
    format!("lcs: {}\n", escape::plain(message.to_string().as_bytes()))
}

/// Prints `message` as one line.
pub(crate) fn say(message: impl Display) {
    print(&line(message));
}

/// Prints what may change the verdict, and so must also reach a log.
pub(crate) fn warn(message: impl Display) {
    say(format_args!("warning: {message}"));
}

/// Prints text of our own.
pub(crate) fn print(text: &str) {
    clear_status();
    write(text);
}

/// Replaces the status line with the ASCII `text`, cut so that it cannot wrap.
pub(crate) fn show_status(text: &str) {
    let columns = terminal_size::terminal_size_of(io::stderr()).map_or(80, |(width, _)| width.0);
    // Three columns stay free for the cursor and the terminal's echo of Ctrl-C.
    let width = usize::from(columns).saturating_sub(3);
    write(&format!("{ERASE_LINE}{text:.width$}"));
    STATUS_SHOWN.store(true, Ordering::Relaxed);
}

/// Removes the status line, if there is one.
pub(crate) fn clear_status() {
    write(status_eraser());
}

/// What the caller must write to remove the status line. A signal handler may call this.
pub(crate) fn status_eraser() -> &'static str {
    if STATUS_SHOWN.swap(false, Ordering::Relaxed) { ERASE_LINE } else { "" }
}

/// Removes the status line if standard output shares the screen.
pub(crate) fn make_way_for_output() {
    if STATUS_SHOWN.load(Ordering::Relaxed) && io::stdout().is_terminal() {
        clear_status();
    }
}

fn write(text: &str) {
    // There is nowhere left to report a failure of standard error.
    let _ = io::stderr().write_all(text.as_bytes());
}
