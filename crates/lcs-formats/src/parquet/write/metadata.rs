//! Keeps true what Arrow, pandas, Spark, Avro and Hugging Face store among a file's keys and values.

use arrow_schema::{DataType, Field, Schema};
use lcs_store::{Error, ErrorKind, Result};
use parquet::file::metadata::{FileMetaData, KeyValue};
use serde_json::{Value, json};

use super::arrow::{self, Promise};
use crate::columnar::pandas::{self, Labels};
use crate::columnar::{annotate_features, annotation_field, put_last};
use crate::edits::{ANNOTATION, Key};

const SPARK: &str = "org.apache.spark.sql.parquet.row.metadata";
const AVRO: [&str; 2] = ["parquet.avro.schema", "avro.schema"];
const HUGGING_FACE: &str = "huggingface";
/// Hugging Face's note on where the pages end, which is not where ours do.
const CHUNKING: &str = "content_defined_chunking";

pub(super) struct Metadata<'a> {
    file: &'a FileMetaData,
    pub(super) pairs: Vec<KeyValue>,
    /// The Arrow schema, if there is one that can be read. It has its own copies of the pairs.
    arrow: Option<Schema>,
}

impl<'a> Metadata<'a> {
    pub(super) fn of(file: &'a FileMetaData) -> Self {
        let mut pairs = file.key_value_metadata().cloned().unwrap_or_default();
        pairs.retain(|pair| pair.key != CHUNKING);
        let arrow = value(&pairs, arrow::KEY).and_then(|text| arrow::decode(text));
        Self { file, pairs, arrow }
    }

    /// Fails if there is an Arrow schema that cannot be read.
    pub(super) fn check_arrow(&self) -> Result<()> {
        match (value(&self.pairs, arrow::KEY), &self.arrow) {
            (Some(_), None) => Err(unreadable(arrow::KEY)),
            _ => Ok(()),
        }
    }

    /// One for each column.
    pub(super) fn promises(&self) -> Vec<Promise> {
        let fields = self.arrow.iter().flat_map(|schema| schema.fields());
        let mut of_arrow = fields.flat_map(|field| arrow::promises(field));
        let pandas = self.pandas().unwrap_or_default();
        Vec::from_iter(self.file.schema_descr().columns().iter().map(|leaf| {
            let promise = of_arrow.next().unwrap_or(Promise::Nothing);
            let is_categorical = pandas::is_categorical(&pandas, &leaf.path().string());
            if is_categorical { Promise::Categories } else { promise }
        }))
    }

    /// Null if pandas stored nothing.
    fn pandas(&self) -> Result<Value> {
        let of_arrow = self.arrow.as_ref().and_then(|schema| schema.metadata.get(pandas::KEY));
        let text = of_arrow.or_else(|| value(&self.pairs, pandas::KEY));
        text.map_or(Some(Value::Null), |text| pandas::parse(text))
            .ok_or_else(|| unreadable(pandas::KEY))
    }

    /// Notes that only `rows` rows are left. Returns the labels that now need a last column.
    pub(super) fn drop_rows(&mut self, rows: i64) -> Result<Option<Labels>> {
        let pandas = self.pandas()?;
        if pandas::range(&pandas).is_none() {
            return Ok(None);
        }
        let columns =
            Vec::from_iter(self.file.schema().get_fields().iter().map(|field| field.name()));
        let labels = Labels::of(&pandas, self.file.num_rows(), &columns);
        self.edit(pandas::KEY, &|pandas| match &labels {
            Some(labels) => labels.describe(pandas),
            None => pandas::renumber(pandas, rows),
        })?;
        self.store_arrow(
            labels.as_ref().map(|labels| Field::new(&labels.column, DataType::Int64, false)),
        )?;
        Ok(labels)
    }

    /// Notes the annotation as the last field, in place of an earlier one.
    pub(super) fn annotate(&mut self, keys: &[Key]) -> Result<()> {
        pandas::check_annotation(&self.pandas()?, "Parquet")?;
        self.edit(pandas::KEY, &pandas::annotate)?;

        let field = |name: &str, kind| json!({"name": name, "type": kind, "nullable": false, "metadata": {}});
        let kind = |&key: &Key| json!(if key == Key::Field { "string" } else { "long" });
        let fields = Vec::from_iter(keys.iter().map(|key| field(key.name(), kind(key))));
        let item = json!({"type": "struct", "fields": fields});
        let list =
            field(ANNOTATION, json!({"type": "array", "elementType": item, "containsNull": false}));
        self.edit(SPARK, &|schema| put_last(schema.get_mut("fields")?, &list))?;

        let fields =
            Vec::from_iter(keys.iter().map(|key| json!({"name": key.name(), "type": kind(key)})));
        let item = json!({"type": "record", "name": "lcs_stretch", "fields": fields});
        let list = json!({"name": ANNOTATION, "type": {"type": "array", "items": item}});
        for key in AVRO {
            self.edit(key, &|schema| put_last(schema.get_mut("fields")?, &list))?;
        }

        self.edit(HUGGING_FACE, &|stored| {
            annotate_features(stored.pointer_mut("/info/features"), keys);
            Some(())
        })?;
        self.store_arrow(Some(annotation_field(keys, "element", false)))
    }

    /// Changes each copy of the JSON under `key`. `change` gives `None` if it has a strange shape.
    fn edit(&mut self, key: &str, change: &dyn Fn(&mut Value) -> Option<()>) -> Result<()> {
        let changed = |text: &str| {
            if key == pandas::KEY {
                return pandas::edit(text, change).ok_or_else(|| unreadable(key));
            }
            let mut json = serde_json::from_str(text).map_err(|_| unreadable(key))?;
            change(&mut json).map(|()| json.to_string()).ok_or_else(|| unreadable(key))
        };
        for pair in self.pairs.iter_mut().filter(|pair| pair.key == key) {
            pair.value = pair.value.as_deref().map(changed).transpose()?;
        }
        if let Some(schema) = &mut self.arrow
            && let Some(text) = schema.metadata.remove(key)
        {
            schema.metadata.insert(key, changed(&text)?);
        }
        Ok(())
    }

    /// Puts the edited Arrow schema among the pairs, with a new last field if one is `added`.
    fn store_arrow(&mut self, added: Option<Field>) -> Result<()> {
        self.check_arrow()?;
        let Some(schema) = &mut self.arrow else { return Ok(()) };
        if let Some(added) = added {
            let others = schema.fields.iter().filter(|field| field.name() != added.name());
            schema.fields = others.cloned().chain([added.clone().into()]).collect();
        }
        for pair in self.pairs.iter_mut().filter(|pair| pair.key == arrow::KEY) {
            pair.value = Some(arrow::encode(schema));
        }
        Ok(())
    }
}

fn value<'a>(pairs: &'a [KeyValue], key: &str) -> Option<&'a String> {
    pairs.iter().find(|pair| pair.key == key)?.value.as_ref()
}

fn unreadable(key: &str) -> Error {
    let message = format!(
        "cannot read the Parquet metadata \"{key}\", which cleaning could make false; \
         write the file again without it"
    );
    Error::new(ErrorKind::Malformed, message)
}
