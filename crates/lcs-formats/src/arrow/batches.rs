//! The record batches of a stream or a file. Unless they are compressed, they stay where they lie.
//!
//! The readers of `arrow-ipc` copy each batch to the heap, and one batch may be the whole file.

use std::collections::HashMap;
use std::fmt::Display;
use std::ops::Range;
use std::panic::{self, AssertUnwindSafe};

use arrow_array::RecordBatch;
use arrow_buffer::Buffer;
use arrow_ipc::reader::{read_dictionary, read_record_batch};
use arrow_ipc::{CompressionType, Footer, Message, root_as_footer, root_as_message};
use arrow_schema::SchemaRef;
use bytes::Bytes;
use lcs_store::{Error, ErrorKind, Result, Store, can_allocate, escape};

use crate::{Settings, archive};

/// A file has this at both ends, and a stream has not.
const MAGIC: &[u8] = b"ARROW1";
const MARKER: &[u8] = &[0xff; 4];

pub(super) fn corrupt(cause: impl Display) -> Error {
    let cause = cause.to_string();
    let cause = escape(&cause.as_bytes()[..cause.len().min(200)]);
    Error::new(ErrorKind::Malformed, format!("cut or corrupt Arrow data ({cause})"))
}

/// The `arrow` crates panic on some corrupt data.
fn guarded<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    panic::catch_unwind(AssertUnwindSafe(work))
        .unwrap_or_else(|_| Err(corrupt("its parts do not fit together")))
}

/// The message at `at` and the place of its body, unless the stream ends there.
fn message(data: &[u8], at: usize) -> Result<Option<(Message<'_>, Range<usize>)>> {
    let cut = || corrupt("it ends within a message");
    let rest = data.get(at..).ok_or_else(cut)?;
    if rest.is_empty() {
        return Ok(None);
    }
    // Old writers have no marker.
    let (len, rest) =
        rest.strip_prefix(MARKER).unwrap_or(rest).split_first_chunk().ok_or_else(cut)?;
    let (header, rest) =
        rest.split_at_checked(u32::from_le_bytes(*len) as usize).ok_or_else(cut)?;
    if header.is_empty() {
        return if rest.is_empty() { Ok(None) } else { Err(corrupt("more follows its end")) };
    }
    let (message, start) = (root_as_message(header).map_err(corrupt)?, data.len() - rest.len());
    let len = usize::try_from(message.bodyLength()).ok().filter(|&len| len <= rest.len());
    Ok(Some((message, start..start + len.ok_or_else(cut)?)))
}

fn footer(data: &[u8]) -> Result<Footer<'_>> {
    let found = || {
        let (rest, len) = data.strip_suffix(MAGIC)?.split_last_chunk()?;
        rest.get(rest.len().checked_sub(u32::from_le_bytes(*len) as usize)?..)
    };
    root_as_footer(found().ok_or_else(|| corrupt("it has no footer"))?).map_err(corrupt)
}

/// The schema of `data`, which may be only the start of a file.
pub(super) fn schema(data: &[u8]) -> Result<SchemaRef> {
    let convert = |schema: Option<arrow_ipc::Schema>| {
        let schema = schema.ok_or_else(|| corrupt("it has no schema"))?;
        if !schema.endianness().equals_to_target_endianness() {
            return Err(corrupt("it has another byte order than this machine"));
        }
        guarded(|| arrow_ipc::convert::try_fb_to_schema(schema).map(Into::into).map_err(corrupt))
    };
    let first = |at| convert(message(data, at)?.and_then(|(first, _)| first.header_as_schema()));
    let Some(rest) = data.strip_prefix(MAGIC) else { return first(0) };
    footer(data).and_then(|footer| convert(footer.schema())).or_else(|fault| {
        let padding = rest.iter().take(64).take_while(|&&byte| byte == 0).count();
        first((MAGIC.len() + padding) / 8 * 8).map_err(|_| fault)
    })
}

pub(super) struct Batches<'a> {
    settings: &'a Settings,
    data: &'a Store,
    pub(super) schema: SchemaRef,
    /// A stream has none.
    pub(super) footer: Option<Footer<'a>>,
}

impl<'a> Batches<'a> {
    /// Opens `data` for `work`.
    pub(super) fn with<T>(
        settings: &'a Settings,
        data: &'a Store,
        work: impl FnOnce(&Self) -> Result<T>,
    ) -> Result<T> {
        let footer = data.bytes().starts_with(MAGIC).then(|| footer(data.bytes())).transpose()?;
        let batches = Self { settings, data, schema: schema(data.bytes())?, footer };
        guarded(|| work(&batches))
    }

    /// Visits each message, with the dictionaries before the batches that use them, while `visit`
    /// returns true.
    fn messages(&self, visit: &mut dyn FnMut(Message, Range<usize>) -> Result<bool>) -> Result<()> {
        let data = self.data.bytes();
        let Some(footer) = self.footer else {
            let mut at = message(data, 0)?.map_or(0, |(_, body)| body.end);
            while let Some((message, body)) = message(data, at)? {
                at = body.end;
                if !visit(message, body)? {
                    break;
                }
            }
            return Ok(());
        };
        for block in [footer.dictionaries(), footer.recordBatches()].into_iter().flatten().flatten()
        {
            let found = message(data, usize::try_from(block.offset()).map_err(corrupt)?)?;
            let (message, body) = found.ok_or_else(|| corrupt("a batch is missing"))?;
            if !visit(message, body)? {
                break;
            }
        }
        Ok(())
    }

    /// The number of rows, and the codec of the batches.
    pub(super) fn survey(&self) -> Result<(i64, Option<CompressionType>)> {
        let (mut rows, mut codec) = (0i64, None);
        self.messages(&mut |message, _| {
            if let Some(batch) = message.header_as_record_batch() {
                rows = rows.saturating_add(batch.length());
                codec = codec.or(batch.compression().map(|compression| compression.codec()));
            }
            Ok(true)
        })?;
        Ok((rows, codec))
    }

    /// Visits each batch and its size in bytes, while `visit` returns true. With a `projection`, a
    /// batch has only those columns.
    pub(super) fn each(
        &self,
        projection: Option<&[usize]>,
        visit: &mut dyn FnMut(&RecordBatch, usize) -> Result<bool>,
    ) -> Result<()> {
        let whole = Buffer::from(Bytes::from_owner(self.data.clone()));
        let (mut dictionaries, mut total) = (HashMap::new(), 0usize);
        self.messages(&mut |message, body| {
            let (body, version) = (whole.slice_with_length(body.start, body.len()), message.version());
            let dictionary = message.header_as_dictionary_batch();
            let batch = message.header_as_record_batch().or_else(|| dictionary?.data());
            let batch = batch.ok_or_else(|| corrupt("a message is no batch"))?;
            let size = expanded_size(batch, &body);
            total = total.saturating_add(size);
            archive::check_size(self.settings, self.data.len(), total)?;
            if batch.compression().is_some() && !can_allocate(size as u64) {
                let cause = format!("a batch expands to {size} bytes, which do not fit in memory; write smaller ones");
                return Err(Error::new(ErrorKind::Limit, cause));
            }
            if let Some(dictionary) = dictionary {
                read_dictionary(&body, dictionary, &self.schema, &mut dictionaries, &version).map_err(corrupt)?;
                return Ok(true);
            }
            let batch = read_record_batch(&body, batch, self.schema.clone(), &dictionaries, projection, &version);
            visit(&batch.map_err(corrupt)?, size)
        })
    }
}

/// Each compressed buffer begins with the length that it expands to.
fn expanded_size(batch: arrow_ipc::RecordBatch, body: &[u8]) -> usize {
    let expanded = |buffer: &arrow_ipc::Buffer| {
        let start =
            body.get(usize::try_from(buffer.offset()).ok()?..).filter(|_| buffer.length() > 0)?;
        usize::try_from(i64::from_le_bytes(*start.first_chunk()?)).ok()
    };
    let buffers = batch.compression().and(batch.buffers()).into_iter().flatten();
    buffers.filter_map(expanded).fold(0, usize::saturating_add).max(body.len())
}
