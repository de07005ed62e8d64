//! Refuses Parquet files that would exhaust the memory or the stack of the `parquet` crate.
//!
//! That crate allocates whatever size a page header states, and recurses as deep as the schema is
//! nested. Both are written in Thrift's compact protocol, of which this module reads just enough to
//! check them first.

use lcs_store::{Error, ErrorKind, Result, can_allocate};

const LARGEST_PAGE: u64 = 1 << 30;
const DEEPEST_SCHEMA: usize = 100;
/// The crate refuses structs and lists that are nested deeper than this.
const DEEPEST_THRIFT: usize = 64;

/// The types of Thrift's compact protocol that are sought here.
const I32: u8 = 5;
const LIST: u8 = 9;
const STRUCT: u8 = 12;

/// Refuses the page whose header begins `bytes` if it is too large. Other faults pass.
pub(super) fn check_page(bytes: &[u8]) -> Result<()> {
    let mut size = 0;
    Thrift(bytes).fields(0, &mut |thrift, field, kind| match (field, kind) {
        (2, I32) => thrift.integer().and_then(|found| {
            size = found;
            None
        }),
        _ => thrift.skip(kind, 0),
    });
    let message = match size {
        size if size > LARGEST_PAGE => "over the limit of 1 GiB",
        size if size > 4 << 20 && !can_allocate(size) => "more than the memory that is left",
        _ => return Ok(()),
    };
    let message = format!("has a page of {size} bytes, {message}; write it with smaller pages");
    Err(Error::new(ErrorKind::Limit, message))
}

/// Refuses a file whose schema is nested too deeply. Other faults pass.
pub(super) fn check_schema(file: &[u8]) -> Result<()> {
    let footer = || {
        let (before, &[a, b, c, d, ..]) = file.split_last_chunk::<8>()?;
        before.get(before.len().checked_sub(u32::from_le_bytes([a, b, c, d]) as usize)?..)
    };
    // The schema lists its nodes in preorder. This holds the children that each open one awaits.
    let mut open = Vec::<u64>::new();
    Thrift(footer().unwrap_or_default()).fields(0, &mut |thrift, field, kind| {
        if (field, kind) != (2, LIST) {
            return thrift.skip(kind, 0);
        }
        for _ in 0..thrift.list()?.0 {
            while open.pop_if(|awaited| *awaited == 0).is_some() {}
            open.last_mut().into_iter().for_each(|awaited| *awaited -= 1);
            thrift.fields(0, &mut |thrift, field, kind| match (field, kind) {
                (5, I32) => thrift.integer().map(|children| open.push(children)),
                _ => thrift.skip(kind, 0),
            })?;
            (open.len() <= DEEPEST_SCHEMA).then_some(())?;
        }
        None
    });
    if open.len() > DEEPEST_SCHEMA {
        return Err(Error::new(
            ErrorKind::Limit,
            format!("has over {DEEPEST_SCHEMA} levels of nesting"),
        ));
    }
    Ok(())
}

/// Unread data in the compact protocol. Its methods give `None` to stop.
struct Thrift<'a>(&'a [u8]);

impl Thrift<'_> {
    fn byte(&mut self) -> Option<u8> {
        self.0.split_off_first().copied()
    }

    fn varint(&mut self) -> Option<u64> {
        let len = self.0.iter().take(10).position(|&byte| byte < 0x80)?;
        Some(
            self.0
                .split_off(..=len)?
                .iter()
                .rfold(0, |value, byte| value << 7 | u64::from(byte & 0x7f)),
        )
    }

    /// A signed number, which is 0 if it is negative.
    fn integer(&mut self) -> Option<u64> {
        self.varint().map(|zigzag| if zigzag & 1 == 0 { zigzag >> 1 } else { 0 })
    }

    /// The length of a list, and the type of its items.
    fn list(&mut self) -> Option<(u64, u8)> {
        let header = self.byte()?;
        Some((if header >> 4 == 15 { self.varint()? } else { (header >> 4).into() }, header & 15))
    }

    /// Lets `read` take each field of a struct, given its number and type.
    fn fields(
        &mut self,
        depth: usize,
        read: &mut dyn FnMut(&mut Self, u64, u8) -> Option<()>,
    ) -> Option<()> {
        let mut field = 0u64;
        (depth < DEEPEST_THRIFT).then_some(())?;
        loop {
            let header @ 1.. = self.byte()? else { return Some(()) };
            field = if header < 16 {
                self.integer()?
            } else {
                field.saturating_add((header >> 4).into())
            };
            read(self, field, header & 15)?;
        }
    }

    fn skip(&mut self, kind: u8, depth: usize) -> Option<()> {
        let len = match kind {
            1 | 2 => 0,
            3 => 1,
            4..=6 => self.varint().map(|_| 0)?,
            7 => 8,
            8 => usize::try_from(self.varint()?).ok()?,
            LIST | 10 if depth < DEEPEST_THRIFT => {
                // In a list, a truth value takes a byte like a small number.
                let (len, kind) = self.list()?;
                return (0..len).try_for_each(|_| self.skip(kind.max(3), depth + 1));
            }
            STRUCT => {
                return self.fields(depth, &mut |thrift, _, kind| thrift.skip(kind, depth + 1));
            }
            _ => return None,
        };
        self.0.split_off(..len).map(drop)
    }
}
