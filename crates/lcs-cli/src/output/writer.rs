//! Buffered standard output, with the pieces of a line written without allocating.

use crate::escape::{self, Escaped};
use crate::terminal;
use lcs_input::Scheme;
use std::io::{self, BufWriter, IsTerminal, StdoutLock, Write};

const BUFFER_BYTES: usize = 1 << 16;

pub(crate) struct Writer {
    buffer: BufWriter<Stdout>,
    is_terminal: bool,
}

impl Writer {
    pub(crate) fn new() -> Self {
        let stdout = io::stdout().lock();
        let is_terminal = stdout.is_terminal();
        Self { buffer: BufWriter::with_capacity(BUFFER_BYTES, Stdout(stdout)), is_terminal }
    }

    #[inline(always)]
    pub(crate) fn text(&mut self, text: &str) -> io::Result<()> {
        self.buffer.write_all(text.as_bytes())
    }

    /// Writes `prefix`, then `number`.
    #[inline(always)]
    pub(crate) fn number(&mut self, prefix: &str, number: usize) -> io::Result<()> {
        self.text(prefix)?;
        self.text(itoa::Buffer::new().format(number))
    }

    /// Writes `prefix`, then `text`.
    #[inline(always)]
    pub(crate) fn escaped(&mut self, prefix: &str, text: Escaped) -> io::Result<()> {
        self.text(prefix)?;
        match text.unchanged() {
            Some(bytes) => self.buffer.write_all(bytes),
            None => write!(self.buffer, "{text}"),
        }
    }

    /// Writes `prefix`, then `content` as one cell, with token IDs separated by spaces.
    pub(crate) fn cell(&mut self, prefix: &str, scheme: Scheme, content: &[u8]) -> io::Result<()> {
        let Some(mut ids) = scheme.token_ids(content) else {
            return self.escaped(prefix, escape::field(content));
        };
        // A first minus sign is escaped, like any other start of a formula.
        let first = ids.next().map(|id| id.to_string()).unwrap_or_default();
        self.escaped(prefix, escape::field(first.as_bytes()))?;
        ids.try_for_each(|id| write!(self, " {id}"))
    }

    /// Ends a list, with a mark if it was interrupted.
    pub(crate) fn finish_list(&mut self, is_json: bool, is_final: bool) -> io::Result<()> {
        if !is_final {
            self.text(if is_json { "{\"final\": false}\n" } else { "# not final: interrupted\n" })?;
        }
        self.flush()
    }

    /// Drops what is not yet printed.
    pub(crate) fn discard(self) {
        drop(self.buffer.into_parts());
    }

    /// Shows what is written so far, if a person is waiting for it.
    pub(crate) fn flush_if_watched(&mut self) -> io::Result<()> {
        if self.is_terminal { self.buffer.flush() } else { Ok(()) }
    }
}

impl Write for Writer {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.buffer.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.buffer.flush()
    }
}

/// Standard output that takes the progress bar out of its way.
struct Stdout(StdoutLock<'static>);

impl Write for Stdout {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        terminal::make_way_for_output();
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}
