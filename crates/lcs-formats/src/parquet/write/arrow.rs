//! Arrow's own copy of the schema, which holds the types that Parquet cannot express.

use arrow_ipc::convert::try_schema_from_ipc_buffer;
use arrow_ipc::writer::{DictionaryTracker, IpcDataGenerator, IpcWriteOptions};
use arrow_schema::{DataType, Field, Schema};
use base64::prelude::{BASE64_STANDARD, Engine};

pub(super) const KEY: &str = "ARROW:schema";

/// What a column's type promises about its values.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Promise {
    Nothing,
    /// They are in a dictionary, which may change.
    Dictionary,
    /// They are among categories that are part of the type.
    Categories,
    /// They are in lists of one length.
    Length,
}

pub(super) fn decode(text: &str) -> Option<Schema> {
    try_schema_from_ipc_buffer(&BASE64_STANDARD.decode(text).ok()?).ok()
}

pub(super) fn encode(schema: &Schema) -> String {
    let (mut dictionaries, settings) = (DictionaryTracker::new(false), IpcWriteOptions::default());
    let message = IpcDataGenerator::default()
        .schema_to_bytes_with_dictionary_tracker(schema, &mut dictionaries, &settings)
        .ipc_message;
    // A message begins with a marker and its length, and is padded to 8 bytes.
    let len = message.len().next_multiple_of(8);
    let mut framed = [&[0xff; 4][..], &(len as u32).to_le_bytes(), &message].concat();
    framed.resize(8 + len, 0);
    BASE64_STANDARD.encode(framed)
}

/// One for each leaf of `field`, in order.
pub(super) fn promises(field: &Field) -> Vec<Promise> {
    use DataType::*;
    // Polars lists the values of an Enum in the field's metadata.
    let is_enum = field.metadata().keys().any(|key| key.starts_with("_PL_ENUM"));
    match field.data_type() {
        Struct(fields) => fields.iter().flat_map(|field| promises(field)).collect(),
        List(item) | LargeList(item) | ListView(item) | LargeListView(item) | Map(item, _) => {
            promises(item)
        }
        FixedSizeList(item, _) => (promises(item).into_iter())
            .map(
                |inner| {
                    if inner == Promise::Nothing { Promise::Length } else { Promise::Categories }
                },
            )
            .collect(),
        Dictionary(..) if is_enum || field.dict_is_ordered() == Some(true) => {
            vec![Promise::Categories]
        }
        Dictionary(..) => vec![Promise::Dictionary],
        _ => vec![Promise::Nothing],
    }
}
