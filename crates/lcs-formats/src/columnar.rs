//! What Parquet and Arrow share: columns with types, whose values may be null.

use arrow_schema::{DataType, Field, Fields};
use lcs_store::{Error, ErrorKind, Result};
use serde_json::{Map, Value, json};

use crate::edits::{ANNOTATION, Key};
use crate::fields::quoted;
use crate::rows::Complaint;
use crate::scheme::Integer;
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

/// The field of the annotation in an Arrow schema.
pub(crate) fn annotation_field(keys: &[Key]) -> Field {
    let member = |&key: &Key| {
        Field::new(
            key.name(),
            if key == Key::Field { DataType::Utf8 } else { DataType::Int64 },
            false,
        )
    };
    let item = Field::new_struct("element", Fields::from_iter(keys.iter().map(member)), false);
    Field::new_list(ANNOTATION, item, false)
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
