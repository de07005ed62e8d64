//! How the cleaned file is encoded: as its input was, as far as the footer tells.

use parquet::basic::{BrotliLevel, Compression, ZstdLevel};
use parquet::file::metadata::{ParquetMetaData, SortingColumn};
use parquet::file::properties::{WriterProperties, WriterPropertiesBuilder};

use crate::parquet::read::Column;

/// Keeps each column's codec and Bloom filter.
pub(super) fn like(input: &ParquetMetaData, documents: &[Column]) -> WriterPropertiesBuilder {
    let mut builder = WriterProperties::builder();
    let groups = input.row_groups();
    for (leaf, chunk) in groups.iter().take(1).flat_map(|group| group.columns()).enumerate() {
        let (path, codec) = (chunk.column_path(), codec(input, chunk.compression()));
        builder = builder.set_column_compression(path.clone(), codec);
        if chunk.bloom_filter_offset().is_some() {
            builder = builder.set_column_bloom_filter_enabled(path.clone(), true);
        }
        if let Some(column) = documents.iter().find(|column| column.index == leaf) {
            builder = builder.set_compression(codec);
            builder = builder.set_column_dictionary_enabled(path.clone(), column.is_list);
        }
    }
    builder
}

/// A file does not record levels. The crate's are the fastest, and these are the usual ones.
fn codec(input: &ParquetMetaData, codec: Compression) -> Compression {
    let writer = input.file_metadata().created_by().unwrap_or_default();
    match codec {
        Compression::BROTLI(_) => Compression::BROTLI(BrotliLevel::try_new(8).unwrap_or_default()),
        Compression::ZSTD(_) => Compression::ZSTD(ZstdLevel::try_new(3).unwrap_or_default()),
        // It means bare blocks by LZ4, and cannot read the Hadoop frames that others mean.
        Compression::LZ4 if writer.starts_with("fastparquet") => Compression::LZ4_RAW,
        other => other,
    }
}

/// The order that all row groups state, up to its first column that is `cut` or not among `leaves`.
pub(super) fn sorting(
    input: &ParquetMetaData,
    leaves: &[usize],
    cut: &[Column],
) -> Option<Vec<SortingColumn>> {
    let mut orders = input.row_groups().iter().map(|group| group.sorting_columns());
    let order =
        orders.next().flatten().filter(|&first| orders.all(|other| other == Some(first)))?;
    let kept = Vec::from_iter(order.iter().map_while(|column| {
        let leaf = Some(column.column_idx as usize)
            .filter(|&leaf| cut.iter().all(|cut| cut.index != leaf))?;
        let column_idx = leaves.binary_search(&leaf).ok()? as i32;
        Some(SortingColumn { column_idx, ..column.clone() })
    }));
    (!kept.is_empty()).then_some(kept)
}
