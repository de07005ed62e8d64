//! The files of JSON with which Hugging Face's `save_to_disk` describes its Arrow files.

use lcs_store::{Error, ErrorKind, Result};
use serde_json::Value;

use crate::columnar::annotate_features;
use crate::edits::Key;
use crate::fields::Fields;
use crate::{Scheme, Settings};

/// One such file, to be changed as cleaning changes the dataset.
#[derive(Debug)]
pub struct Saved(Value);

impl Saved {
    /// Fails unless `json` is an object.
    pub fn parse(json: &[u8]) -> Result<Self> {
        match serde_json::from_slice(json) {
            Ok(object @ Value::Object(_)) => Ok(Self(object)),
            _ => {
                let cause =
                    "is no JSON object, so the cleaned dataset cannot be described; mend it";
                Err(Error::new(ErrorKind::Malformed, cause))
            }
        }
    }

    /// For `state.json`: lists only the files that `stay`. The `digest` of the changes goes into the
    /// fingerprint, under which `datasets` caches its results. False if it lists no such file.
    pub fn restate(&mut self, stays: impl Fn(&str) -> bool, digest: u64) -> bool {
        let Some(files) = self.0.get_mut("_data_files").and_then(Value::as_array_mut) else {
            return false;
        };
        files.retain(|file| file["filename"].as_str().is_some_and(&stays));
        let has_files = !files.is_empty();
        let old = format!("{} {}", self.0["_fingerprint"], self.0["_data_files"]);
        self.0["_fingerprint"] = format!("{:016x}", Self::digest(digest, old.as_bytes())).into();
        has_files
    }

    /// Adds `bytes` to a hash that is the same on all machines.
    pub fn digest(hash: u64, bytes: &[u8]) -> u64 {
        bytes
            .iter()
            .fold(hash, |hash, &byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3))
    }

    /// For `dataset_info.json`: leaves out the counts of rows and bytes.
    pub fn forget_sizes(&mut self) {
        if let Some(info) = self.0.as_object_mut() {
            info.retain(|key, _| !["splits", "dataset_size", "size_in_bytes"].contains(&&key[..]));
        }
    }

    /// For the same file: adds the annotation that the files on `side` get.
    pub fn annotate(&mut self, settings: &Settings, side: usize, scheme: Scheme) {
        let keys = Key::all(Fields::of(settings, side), !scheme.is_utf8());
        annotate_features(self.0.get_mut("features"), keys);
    }

    /// For `dataset_dict.json`: lists only the splits that `stay`.
    pub fn keep_splits(&mut self, stays: impl Fn(&str) -> bool) {
        if let Some(splits) = self.0.get_mut("splits").and_then(Value::as_array_mut) {
            splits.retain(|split| split.as_str().is_some_and(&stays));
        }
    }

    /// The file's new content.
    pub fn text(&self) -> String {
        format!("{:#}", self.0)
    }
}
