//! Tables with a header, as spreadsheets and pandas save them. A cell is a piece.

mod layout;
mod records;
mod write;

use lcs_store::{Error, Result};

use self::layout::{Dialect, Layout};
use crate::detect::{ENOUGH, is_table};
use crate::rows::{Place, Row};
use crate::syntax::{Evidence, Facts, Family, File, Out, Sample, Syntax};
use crate::{Documents, Edits, Format};

/// CSV or TSV. They differ only in the delimiter that a table of one column is taken to have.
pub(crate) struct Table(pub(crate) Format);

impl Syntax for Table {
    fn facts(&self) -> Facts {
        match self.0 {
            Format::Tsv => Facts::new("TSV", Family::Rows, &["tsv"]),
            _ => Facts::new("CSV", Family::Rows, &["csv", "psv"]),
        }
    }

    fn recognise(&self, sample: &Sample) -> Option<Evidence> {
        let Sample { head, fields, named, asked, .. } = *sample;
        let is_meant = named == Some(self.0) || named != Some(self.other()) && asked == self.0;
        let may_be = || {
            matches!(named, None | Some(Format::Text))
                && sample.profile.look.is_printable
                && fields.paths().any(|path| in_first_line(head, path))
                && is_table(head, sample.bytes.len() < ENOUGH)
        };
        if !is_meant && !may_be() {
            return None;
        }
        let dialect = Dialect::guess(head, self.0, fields);
        let has_field = dialect.header(head).iter().any(|name| layout::is_among(name, fields));
        let is_own = is_meant || (dialect.delimiter == b'\t') == (self.0 == Format::Tsv);
        (has_field && is_own).then_some(if is_meant {
            Evidence::Extension
        } else {
            Evidence::Content
        })
    }

    fn field_names(&self, sample: &Sample) -> Option<Vec<Vec<u8>>> {
        Some(Dialect::guess(sample.head, self.0, sample.fields).header(sample.head))
    }

    fn read(&self, file: &File, out: &mut Documents) -> Result<()> {
        let utf8 = file.utf8()?;
        let Some((layout, mut records)) = Layout::of(file, utf8.bytes())? else { return Ok(()) };
        while let Some(record) = records.next() {
            let place = Place::Line(&utf8.bytes()[..record.range.start]);
            out.add_row(
                place,
                |row: &mut Row| layout.fill(&record, row),
                |flaw| layout.explain(flaw),
            )?;
        }
        Ok(())
    }

    fn write(&self, file: &File, edits: Edits, out: Out) -> Result<()> {
        file.rewrite_utf8(out, |utf8, out| {
            match Layout::of(file, utf8)? {
                Some((layout, records)) => write::write(file, &layout, records, edits, out),
                None => out.write_all(utf8),
            }
            .map_err(Error::write)
        })
    }
}

impl Table {
    fn other(&self) -> Format {
        if self.0 == Format::Csv { Format::Tsv } else { Format::Csv }
    }
}

/// Spares most files that are no table a closer look.
fn in_first_line(head: &[u8], name: &str) -> bool {
    let line = &head[..memchr::memchr2(b'\n', b'\r', head).unwrap_or(head.len())];
    memchr::memmem::find(line, name.as_bytes()).is_some()
}
