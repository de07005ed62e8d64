//! Buffered standard output, with the pieces of a line written without allocating.

use crate::escape::{self, Escaped};
use crate::terminal;
use lcs_input::Scheme;
use std::io::{self, IsTerminal, StdoutLock, Write};

const BUFFER_BYTES: usize = 1 << 16;

pub(crate) struct Writer {
    buffer: Vec<u8>,
    /// Absent if all stays in the buffer.
    stdout: Option<StdoutLock<'static>>,
    is_terminal: bool,
}

impl Writer {
    pub(crate) fn new() -> Self {
        let stdout = io::stdout().lock();
        let is_terminal = stdout.is_terminal();
        Self { buffer: Vec::with_capacity(BUFFER_BYTES), stdout: Some(stdout), is_terminal }
    }

    /// One that only appends to `buffer`.
    pub(crate) fn in_memory(buffer: Vec<u8>) -> Self {
        Self { buffer, stdout: None, is_terminal: false }
    }

    /// What is not yet printed, and now will not be.
    pub(crate) fn discard(mut self) -> Vec<u8> {
        std::mem::take(&mut self.buffer)
    }

    #[inline(always)]
    pub(crate) fn text(&mut self, text: &str) -> io::Result<()> {
        self.write_all(text.as_bytes())
    }

    /// Takes `bytes` for which the buffer lacks room.
    #[cold]
    fn overflow(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.flush()?;
        match &mut self.stdout {
            Some(stdout) if bytes.len() > BUFFER_BYTES => return stdout.write_all(bytes),
            _ => self.buffer.extend_from_slice(bytes),
        }
        Ok(())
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
            Some(bytes) => self.write_all(bytes),
            None => write!(self, "{text}"),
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

    /// Shows what is written so far, if a person is waiting for it.
    pub(crate) fn flush_if_watched(&mut self) -> io::Result<()> {
        if self.is_terminal { self.flush() } else { Ok(()) }
    }
}

impl Write for Writer {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.write_all(bytes).map(|()| bytes.len())
    }

    #[inline(always)]
    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        if bytes.len() > self.buffer.capacity() - self.buffer.len() {
            return self.overflow(bytes);
        }
        self.buffer.extend_from_slice(bytes);
        Ok(())
    }

    fn flush(&mut self) -> io::Result<()> {
        let Some(stdout) = &mut self.stdout else { return Ok(()) };
        terminal::make_way_for_output();
        let written = stdout.write_all(&self.buffer);
        self.buffer.clear();
        written.and_then(|()| stdout.flush())
    }
}

impl Drop for Writer {
    fn drop(&mut self) {
        if !self.buffer.is_empty() {
            _ = self.flush();
        }
    }
}
