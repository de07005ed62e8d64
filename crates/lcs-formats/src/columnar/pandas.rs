//! What pandas stores about a table: its columns, and the labels of its rows.

use std::ops::Range;

use lcs_store::{Error, Message, Result, escape, message};
use serde_json::{Value, json};

use crate::edits::ANNOTATION;
use crate::json::scan::Scanner;
use crate::setting::{ANNOTATE, DROP_ABOVE};

pub(crate) const KEY: &str = "pandas";

/// The members that describe the table, and where they lie in `text`. The others are never parsed:
/// a user's `attrs` may hold what only Python reads or keeps exact, such as `NaN` and huge integers.
fn members(text: &str) -> Option<Vec<(&'static str, Range<usize>)>> {
    const KEYS: [&str; 3] = ["index_columns", "column_indexes", "columns"];
    let mut members = Vec::new();
    let visit = |key: &[u8], place| {
        members.extend(KEYS.into_iter().find(|own| own.as_bytes() == key).zip(Some(place)))
    };
    Scanner::new(text.as_bytes(), 0).members(visit).ok().map(|()| members)
}

/// An object with those members.
pub(crate) fn parse(text: &str) -> Option<Value> {
    let parse = |(key, place)| Some((key, serde_json::from_str::<Value>(text.get(place)?).ok()?));
    members(text)?.into_iter().map(parse).collect()
}

/// `text` after a `change` to those members.
pub(crate) fn edit(text: &str, change: &dyn Fn(&mut Value) -> Option<()>) -> Option<String> {
    let (mut pandas, mut edited) = (parse(text)?, text.to_owned());
    change(&mut pandas)?;
    for (key, place) in members(text)?.into_iter().rev() {
        edited.replace_range(place, &pandas[key].to_string());
    }
    Some(edited)
}

/// Row labels that pandas stored as a range. With gaps they need a column.
pub(crate) struct Labels {
    pub(crate) column: String,
    name: Value,
    start: i64,
    step: i64,
}

impl Labels {
    /// The default index is none: it only numbers the rows, and is not worth a new column.
    /// The table has so many `rows`, and `columns` with these names.
    pub(crate) fn of(pandas: &Value, rows: i64, columns: &[&str]) -> Option<Self> {
        let range = range(pandas)?;
        let (start, step, name) =
            (range["start"].as_i64()?, range["step"].as_i64()?, &range["name"]);
        let span =
            (i128::from(range["stop"].as_i64()?) - i128::from(start)) * i128::from(step.signum());
        let len = u128::try_from(span).ok()?.div_ceil(step.unsigned_abs().max(1).into());
        // Readers ignore a range of the wrong length.
        if len != rows as u128 || (start, step) == (0, 1) && name.is_null() {
            return None;
        }
        let unnamed = (0..).map(|level| format!("__index_level_{level}__"));
        let column = (name.as_str().map(str::to_owned).into_iter().chain(unnamed))
            .find(|name| !columns.contains(&&name[..]))?;
        Some(Self { column, name: name.clone(), start, step })
    }

    pub(crate) fn of_row(&self, row: i64) -> i64 {
        self.start.wrapping_add(self.step.wrapping_mul(row))
    }

    pub(crate) fn warning(&self) -> Message {
        message!(
            "if rows are dropped, pandas' index is no longer a range, and its labels go to a \
             new column \"{}\"",
            escape(self.column.as_bytes())
        )
    }

    /// Makes their column the index.
    pub(crate) fn describe(&self, pandas: &mut Value) -> Option<()> {
        *pandas.get_mut("index_columns")? = json!([self.column]);
        let entry = column(&self.name, &self.column, ["int64", "int64"]);
        pandas.get_mut("columns")?.as_array_mut().map(|columns| columns.push(entry))
    }
}

/// The index, if it is stored as a range.
pub(crate) fn range(pandas: &Value) -> Option<&Value> {
    Some(&pandas["index_columns"][0]).filter(|index| index["kind"] == "range")
}

pub(crate) fn renumber(pandas: &mut Value, rows: i64) -> Option<()> {
    *pandas.get_mut("index_columns")? =
        json!([{"kind": "range", "name": null, "start": 0, "stop": rows, "step": 1}]);
    Some(())
}

fn column(name: &Value, field: &str, [pandas_type, numpy_type]: [&str; 2]) -> Value {
    json!({
        "name": name,
        "field_name": field,
        "pandas_type": pandas_type,
        "numpy_type": numpy_type,
        "metadata": null,
    })
}

pub(crate) fn is_categorical(pandas: &Value, field: &str) -> bool {
    pandas["columns"].as_array().into_iter().flatten().any(|column| {
        column["pandas_type"] == "categorical"
            && column.get("field_name").unwrap_or(&column["name"]) == field
    })
}

/// Refuses a file of this `format` that pandas could not read with an annotation.
pub(crate) fn check_annotation(pandas: &Value, format: &str) -> Result<()> {
    if takes_any_label(pandas) {
        return Ok(());
    }
    Err(Error::options(message!(
        "pandas could not read this {format} file with {}, because its \
         column labels are not plain strings; rename them, or use {}",
        ANNOTATE,
        DROP_ABOVE
    )))
}

/// Notes the annotation as the last column.
pub(crate) fn annotate(pandas: &mut Value) -> Option<()> {
    let entry = column(&ANNOTATION.into(), ANNOTATION, ["list[object]", "object"]);
    super::put_last(pandas.get_mut("columns")?, &entry)
}

/// Whether a string can label a new column. Otherwise pandas parses it as a number or a tuple.
fn takes_any_label(pandas: &Value) -> bool {
    match pandas["column_indexes"].as_array().map_or(&[][..], Vec::as_slice) {
        [] => true,
        [level] => matches!(level["numpy_type"].as_str(), Some("object" | "str" | "string")),
        _ => false,
    }
}
