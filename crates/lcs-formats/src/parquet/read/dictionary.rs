//! Decodes a dictionary page, by passing it off as the one data page of a column without nulls.

use parquet::basic::Encoding;
use parquet::column::page::{Page, PageMetadata, PageReader};
use parquet::column::reader::ColumnReaderImpl;
use parquet::data_type::DataType;
use parquet::errors::Result;
use parquet::schema::types::ColumnDescriptor;

/// The values of the dictionary with which `pages` begin. None if there is no dictionary.
pub(super) fn values<T: DataType>(
    leaf: &ColumnDescriptor,
    pages: &mut dyn PageReader,
) -> Result<Vec<T::T>> {
    let mut values = Vec::new();
    if let Some(Page::DictionaryPage { buf, num_values, .. }) = pages.get_next_page()? {
        let page = Page::DataPage {
            buf,
            num_values,
            encoding: Encoding::PLAIN,
            def_level_encoding: Encoding::RLE,
            rep_level_encoding: Encoding::RLE,
            statistics: None,
        };
        let flat = ColumnDescriptor::new(leaf.self_type_ptr(), 0, 0, leaf.path().clone());
        let mut reader = ColumnReaderImpl::<T>::new(flat.into(), Box::new(OnePage(Some(page))));
        // One at a time, so that a false count allocates nothing.
        while reader.read_records(1, None, None, &mut values)?.0 > 0 {}
    }
    Ok(values)
}

struct OnePage(Option<Page>);

impl Iterator for OnePage {
    type Item = Result<Page>;

    fn next(&mut self) -> Option<Self::Item> {
        self.0.take().map(Ok)
    }
}

impl PageReader for OnePage {
    fn get_next_page(&mut self) -> Result<Option<Page>> {
        Ok(self.0.take())
    }

    fn peek_next_page(&mut self) -> Result<Option<PageMetadata>> {
        Ok(self.0.as_ref().map(|_| PageMetadata {
            num_rows: None,
            num_levels: None,
            is_dict: false,
        }))
    }

    fn skip_next_page(&mut self) -> Result<()> {
        self.get_next_page().map(drop)
    }
}
