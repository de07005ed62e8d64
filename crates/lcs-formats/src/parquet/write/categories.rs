//! Writes a column chunk with the dictionary that it had.
//!
//! A dictionary is the only record of the order of categories, and of the unused ones. The `parquet`
//! crate orders its own by first use. So it is given the old values first, as a page of rows that is
//! then left out.

use std::io;

use bytes::Bytes;
use lcs_store::Result;
use parquet::basic::PageType;
use parquet::column::page::{CompressedPage, PageWriteSpec, PageWriter};
use parquet::column::writer::{ColumnCloseResult, ColumnWriterImpl};
use parquet::data_type::DataType;
use parquet::errors::ParquetError;
use parquet::file::properties::{
    DEFAULT_DATA_PAGE_ROW_COUNT_LIMIT, EnabledStatistics, WriterProperties,
};
use parquet::file::writer::{SerializedPageWriter, TrackedWrite};
use parquet::schema::types::ColumnDescPtr;

use super::failure;

/// The bytes and the description of the chunk that `fill` writes. `dictionary` is not empty.
pub(super) fn encode<T: DataType>(
    leaf: ColumnDescPtr,
    properties: &WriterProperties,
    dictionary: &[T::T],
    fill: &dyn Fn(&mut ColumnWriterImpl<T>) -> Result<()>,
) -> Result<(Bytes, ColumnCloseResult)> {
    // Statistics must not count the extra rows, so they come from a pass without those.
    let mut nowhere = TrackedWrite::new(io::sink());
    let pages = Box::new(SerializedPageWriter::new(&mut nowhere));
    let mut writer = ColumnWriterImpl::<T>::new(leaf.clone(), properties.clone().into(), pages);
    fill(&mut writer)?;
    let plain = writer.close().map_err(failure)?;

    let rows = DEFAULT_DATA_PAGE_ROW_COUNT_LIMIT.min(plain.rows_written as usize);
    let rows = rows.max(dictionary.len());
    let properties = WriterProperties::builder()
        .set_compression(properties.compression(leaf.path()))
        .set_statistics_enabled(EnabledStatistics::None)
        .set_dictionary_page_size_limit(usize::MAX)
        .set_data_page_size_limit(usize::MAX)
        .set_data_page_row_count_limit(rows);
    let mut bytes = TrackedWrite::new(Vec::new());
    let pages = WithoutFirstRows { pages: SerializedPageWriter::new(&mut bytes), is_past: false };
    let mut writer =
        ColumnWriterImpl::<T>::new(leaf.clone(), properties.build().into(), Box::new(pages));
    let values = Vec::from_iter(dictionary.iter().cycle().take(rows).cloned());
    let levels = [leaf.max_def_level(), 0].map(|level| vec![level; rows]);
    writer.write_batch(&values, Some(&levels[0]), Some(&levels[1])).map_err(failure)?;
    fill(&mut writer)?;

    let mut metadata = (writer.close().map_err(failure)?.metadata.into_builder())
        .clear_page_encoding_stats()
        .set_unencoded_byte_array_data_bytes(plain.metadata.unencoded_byte_array_data_bytes());
    if let Some(statistics) = plain.metadata.statistics() {
        metadata = metadata.set_statistics(statistics.clone());
    }
    let (metadata, bytes) =
        (metadata.build().map_err(failure)?, bytes.into_inner().map_err(failure)?);
    let bytes_written = bytes.len() as u64;
    let chunk = ColumnCloseResult {
        bytes_written,
        metadata,
        column_index: None,
        offset_index: None,
        ..plain
    };
    Ok((bytes.into(), chunk))
}

/// Leaves out the first data page.
struct WithoutFirstRows<'a> {
    pages: SerializedPageWriter<'a, Vec<u8>>,
    is_past: bool,
}

impl PageWriter for WithoutFirstRows<'_> {
    fn write_page(&mut self, page: CompressedPage) -> Result<PageWriteSpec, ParquetError> {
        if self.is_past || !page.compressed_page().is_data_page() {
            return self.pages.write_page(page);
        }
        self.is_past = true;
        // The crate keeps no account of index pages.
        Ok(PageWriteSpec { page_type: PageType::INDEX_PAGE, ..Default::default() })
    }

    fn close(&mut self) -> Result<(), ParquetError> {
        self.pages.close()
    }
}
