//! Messages that keep the settings which they name apart from their words.
//!
//! A message often says which setting would help. A Rust caller knows it as `Options::fields`, the
//! user of a command by a flag, and a Python user by a keyword. So it is worded only when it is shown.

use std::cell::RefCell;
use std::fmt;

/// A setting that a message names, and maybe the value that it suggests.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Setting {
    path: &'static str,
    value: Option<&'static str>,
}

impl Setting {
    /// The setting that Rust callers reach by this `path`, such as `Options::format`.
    pub const fn new(path: &'static str) -> Self {
        Self { path, value: None }
    }

    /// The same setting with one of its named values, such as `bytes`.
    #[must_use]
    pub const fn at(self, value: &'static str) -> Self {
        Self { value: Some(value), ..self }
    }

    /// See [`new`](Self::new).
    pub fn path(self) -> &'static str {
        self.path
    }

    /// See [`at`](Self::at).
    pub fn value(self) -> Option<&'static str> {
        self.value
    }

    /// What `name` calls its path, and then its value.
    pub fn named(self, name: impl Fn(&str) -> String) -> String {
        self.value.into_iter().fold(name(self.path), |name, value| format!("{name} {value}"))
    }
}

/// Words, and the settings between them. It has no `Display`, which would lose the settings.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Message {
    words: String,
    /// Each setting, after this many bytes of the words.
    settings: Vec<(usize, Setting)>,
}

impl Message {
    /// The settings that it names, in order.
    pub fn settings(&self) -> impl Iterator<Item = Setting> {
        self.settings.iter().map(|&(_, setting)| setting)
    }

    /// The text, with each setting as `word` has it.
    pub fn render(&self, word: &dyn Fn(Setting) -> String) -> String {
        let (mut text, mut done) = (String::new(), 0);
        for &(at, setting) in &self.settings {
            text.extend([&self.words[done..at], &word(setting)]);
            done = at;
        }
        text + &self.words[done..]
    }
}

/// What the libraries themselves call a setting.
pub(crate) fn as_code(path: &str) -> String {
    format!("`{path}`")
}

/// What a message is made of: words, a setting, or another message.
pub trait Piece {
    /// Appends itself.
    fn add_to(&self, message: &mut Message);

    /// A message of this alone.
    fn to_message(&self) -> Message {
        let mut message = Message::default();
        self.add_to(&mut message);
        message
    }
}

impl<T: fmt::Display + ?Sized> Piece for T {
    fn add_to(&self, message: &mut Message) {
        message.words += &self.to_string();
    }
}

impl Piece for Setting {
    fn add_to(&self, message: &mut Message) {
        message.settings.push((message.words.len(), *self));
    }
}

impl Piece for Message {
    fn add_to(&self, message: &mut Message) {
        let before = message.words.len();
        message.settings.extend(self.settings.iter().map(|&(at, setting)| (before + at, setting)));
        message.words += &self.words;
    }
}

/// Like `format!`, but it makes a [`Message`], and the arguments after the text are [`Piece`]s.
///
/// ```
/// use lcs_store::{Setting, message};
///
/// let (line, format) = (7, Setting::new("Options::format"));
/// let advice = message!("line {line} is no FASTA; try {}", format.at("text"));
/// assert_eq!(advice.render(&|_| "another format".into()), "line 7 is no FASTA; try another format");
/// ```
#[macro_export]
macro_rules! message {
    ($text:literal $(, $piece:expr)* $(,)?) => {{
        let composer = $crate::Composer::default();
        composer.write(format_args!($text $(, composer.slot(&$piece))*));
        composer.finish()
    }};
}

/// Serves [`message!`]. Formatting hands it the words and reaches the slots in the order of the text.
#[derive(Debug, Default)]
pub struct Composer(RefCell<Message>);

#[allow(missing_docs)]
impl Composer {
    pub fn slot<'a>(&'a self, piece: &'a dyn Piece) -> impl fmt::Display {
        fmt::from_fn(|_| {
            piece.add_to(&mut self.0.borrow_mut());
            Ok(())
        })
    }

    pub fn write(&self, text: fmt::Arguments) {
        // Appending to a string cannot fail.
        let _ = fmt::write(&mut &*self, text);
    }

    pub fn finish(self) -> Message {
        self.0.into_inner()
    }
}

impl fmt::Write for &Composer {
    fn write_str(&mut self, words: &str) -> fmt::Result {
        self.0.borrow_mut().words += words;
        Ok(())
    }
}
