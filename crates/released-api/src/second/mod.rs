//! What the second release, commit 974283e, added.

mod cleaning;
mod corpus;
mod input;
mod questions;
mod search;
mod small_crates;
mod tasks;

use std::fmt::Debug;

/// [`Plain`](crate::Plain) for a type that holds a trait object, and so is not unwind safe.
trait Shared: Debug + Send + Sync + Unpin {}
impl<T: Debug + Send + Sync + Unpin> Shared for T {}
