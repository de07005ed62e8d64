//! What Parquet and Arrow share: columns with types, whose values may be null.

pub(crate) mod pandas;

use arrow_schema::{DataType, Field, Fields};
use lcs_store::{Error, ErrorKind, Message, Result, escape, message};
use serde_json::{Map, Value, json};

use crate::edits::{ANNOTATION, Key};
use crate::fields::quoted;
use crate::rows::Complaint;
use crate::scheme::Integer;
use crate::setting::{ANNOTATE, DROP_ABOVE};
use crate::syntax::{Holds, TokenType};

/// The one flaw that only a row with types can have.
pub(crate) struct NullToken;

impl NullToken {
    pub(crate) fn explain(self) -> Complaint {
        Complaint::skippable("a null among the tokens", "remove it")
    }
}

/// What a file holds whose `columns` have these paths, and tokens of these types or else text.
pub(crate) fn holds<'a>(
    columns: impl Iterator<Item = (&'a str, Option<Integer>)> + Clone,
) -> Result<Holds> {
    let text = columns.clone().find(|(_, tokens)| tokens.is_none());
    let tokens = columns.filter_map(|(path, tokens)| Some((path, tokens?)));
    match (text, tokens.reduce(|(path, a), (_, b)| (path, a.common(b)))) {
        (None, None) => Ok(Holds::Unknown),
        (Some(_), None) => Ok(Holds::Text),
        (None, Some((_, integer))) => Ok(Holds::Tokens(TokenType { integer, has_rows: true })),
        (Some((text, _)), Some((tokens, _))) => {
            let [text, tokens] = [text, tokens].map(|path| quoted(path.as_bytes()));
            let message =
                format!("the field {text} holds text, but {tokens} holds tokens; choose one kind");
            Err(Error::new(ErrorKind::Options, message))
        }
    }
}

/// The field of the annotation in an Arrow schema. Its list calls an `item` so.
pub(crate) fn annotation_field(keys: &[Key], item: &str, is_nullable: bool) -> Field {
    let member = |&key: &Key| {
        Field::new(
            key.name(),
            if key == Key::Field { DataType::Utf8 } else { DataType::Int64 },
            is_nullable,
        )
    };
    let item = Field::new_struct(item, Fields::from_iter(keys.iter().map(member)), is_nullable);
    Field::new_list(ANNOTATION, item, is_nullable)
}

/// Makes the annotation the last of the `features` that Hugging Face stores, if those are an object.
pub(crate) fn annotate_features(features: Option<&mut Value>, keys: &[Key]) {
    let Some(Value::Object(features)) = features else { return };
    let member = |&key: &Key| {
        let dtype = if key == Key::Field { "string" } else { "int64" };
        (key.name().to_owned(), json!({"dtype": dtype, "_type": "Value"}))
    };
    features.shift_remove(ANNOTATION);
    // Every version of `datasets` reads a list in brackets, but only newer ones its `List`.
    features.insert(ANNOTATION.to_owned(), json!([Map::from_iter(keys.iter().map(member))]));
}

/// Appends `field` to a list of `fields`, in place of any with its name.
pub(crate) fn put_last(fields: &mut Value, field: &Value) -> Option<()> {
    let fields = fields.as_array_mut()?;
    fields.retain(|other| other["name"] != field["name"]);
    fields.push(field.clone());
    Some(())
}

/// The error for a column at `path` that can only be kept or dropped.
pub(crate) fn cannot_cut(path: &str, cause: &str) -> Error {
    let name = escape(path.as_bytes());
    Error::options(message!("cannot cut \"{name}\": {cause}; use {} or {}", DROP_ABOVE, ANNOTATE))
}

/// For a column at `path` that has none of the `expected` types.
pub(crate) fn unsuitable(path: &str, expected: &str, present: &[Vec<u8>]) -> Error {
    let (name, present) = (quoted(path.as_bytes()), crate::fields::Fields::list(present));
    let message = format!("the field {name} holds neither {expected}; the fields are {present}");
    Error::new(ErrorKind::Malformed, message)
}

/// Several `warnings` as one.
pub(crate) fn joined(warnings: Vec<Message>) -> Option<Message> {
    warnings.into_iter().reduce(|first, second| message!("{}; also, {}", first, second))
}
