#![doc = include_str!("../README.md")]

mod draft;
mod error;
mod input;
mod map;
mod message;
mod note;
mod store;
mod temp;
pub mod threads;
mod word;

pub use draft::Draft;
pub use error::{Error, ErrorKind, Result, describe, escape, escape_path};
pub use input::{Stamp, Watch, copy_stream, read_file, read_stdin};
#[doc(hidden)]
pub use message::Composer;
pub use message::{Message, Piece, Setting};
pub use note::Note;
pub use store::{CHUNK, Spool, Store, between, can_allocate};
#[doc(hidden)]
pub use temp::positioned::read as read_at;
pub use temp::{Room, Storage, TEMP_DIR, TempFile};
pub use word::{Word, holds, positions};
