//! A log in CSV, as programs and spreadsheets save it.

use csv::{ByteRecord, ReaderBuilder};
use ltlf_problem::Problem;

use super::cells::{self, some_of};
use super::columns::Columns;
use super::lines::{Lines, text_of};
use super::{LogError, Row};

/// The header must be among this many of the first lines that are not blank.
const MOST_TITLE_LINES: usize = 100;
const DELIMITERS: [u8; 5] = *b",;\t| ";

pub(super) struct Table<'a> {
    reader: csv::Reader<Lines<'a>>,
    header: Header<'a>,
    record: ByteRecord,
}

struct Header<'a> {
    row: u64,
    delimiter: u8,
    headings: Vec<String>,
    columns: Columns<'a>,
}

fn reader<R: std::io::Read>(delimiter: u8, bytes: R) -> csv::Reader<R> {
    let mut builder = ReaderBuilder::new();
    builder
        .has_headers(false)
        .flexible(true)
        .delimiter(delimiter)
        .from_reader(bytes)
}

/// Spaces between cells may be padding, and then there are no empty cells.
fn cells_of(record: &ByteRecord, delimiter: u8) -> Vec<&[u8]> {
    record
        .iter()
        .filter(|cell| delimiter != b' ' || !cell.is_empty())
        .collect()
}

impl<'a> Header<'a> {
    fn read(problem: &'a Problem, line: &str, row: u64, delimiter: u8) -> Header<'a> {
        // NumPy writes its header as a comment.
        let line = line.strip_prefix("# ").unwrap_or(line);
        let record = reader(delimiter, line.as_bytes())
            .into_byte_records()
            .flatten()
            .next();
        let record = record.unwrap_or_default();
        let heading = |cell| unpadded(&text_of(cell)).to_owned();
        let headings: Vec<String> = cells_of(&record, delimiter)
            .into_iter()
            .map(heading)
            .collect();
        Header {
            row,
            delimiter,
            columns: Columns::of(problem, headings.iter().map(String::as_str)),
            headings,
        }
    }
}

/// After `a, "b"` the quotes are still there, since they did not open the cell.
fn unpadded(cell: &str) -> &str {
    let inner = cell
        .strip_prefix(' ')
        .and_then(|rest| rest.trim().strip_prefix('"')?.strip_suffix('"'));
    inner.unwrap_or(cell)
}

impl<'a> Table<'a> {
    /// The header is the first line that names every visible signal.
    pub(super) fn new(
        problem: &'a Problem,
        first: String,
        mut lines: Lines<'a>,
    ) -> Result<Table<'a>, LogError> {
        let (mut line, mut closest) = (first, None::<Header>);
        for _ in 0..MOST_TITLE_LINES {
            // A title may well mention the signals, but then it has other words too.
            for delimiter in DELIMITERS {
                let header = Header::read(problem, &line, lines.count, delimiter);
                let (found, all) = (header.columns.found.len(), header.headings.len());
                if delimiter == b' ' && all > found + 1 {
                    continue;
                } else if header.columns.fault("").is_none() {
                    return Ok(Table {
                        reader: reader(delimiter, lines),
                        header,
                        record: ByteRecord::new(),
                    });
                } else if closest
                    .as_ref()
                    .is_none_or(|other| found > other.columns.found.len())
                {
                    closest = Some(header);
                }
            }
            match lines.next_filled() {
                Ok(Some(next)) => line = next,
                _ => break,
            }
        }
        let closest = closest.expect("a comma is always tried");
        let headings: Vec<&str> = closest
            .headings
            .iter()
            .map(|heading| heading.trim())
            .collect();
        let fault = closest.columns.fault("column").unwrap_or_default();
        let message = format!("{fault}; the header has {}", some_of(&headings, "and"));
        Err(LogError::new(closest.row, message))
    }

    pub(super) fn next_row(&mut self) -> Result<Option<Row>, LogError> {
        loop {
            let before = self.reader.get_ref().count;
            let read = self.reader.read_byte_record(&mut self.record);
            let lines = self.reader.get_mut();
            lines.row_length = 0;
            let breaks = self
                .record
                .as_slice()
                .iter()
                .filter(|&&byte| byte == b'\n')
                .count();
            let number = lines.count - breaks as u64 + u64::from(lines.has_ended);
            match read.map_err(std::io::Error::from) {
                Err(error) => return Err(LogError::unreadable(before + 1, &error)),
                Ok(false) => return Ok(None),
                Ok(true) if lines.has_ended => {
                    return Err(LogError::new(number, "a quotation mark is never closed"));
                }
                Ok(true) => {}
            }
            let cells = cells_of(&self.record, self.header.delimiter);
            let is_blank = |cell: &&[u8]| cell.trim_ascii().is_empty();
            let is_comment = cells
                .first()
                .is_some_and(|cell| cell.trim_ascii().starts_with(b"#"));
            let surplus = cells.get(self.header.headings.len()..).unwrap_or_default();
            let mut values = Vec::new();
            let read = self.header.columns.found.iter().try_for_each(|(port, at)| {
                let cell = text_of(cells.get(*at).copied().unwrap_or_default());
                cells::read(port, unpadded(&cell), &mut values)
            });
            let read = read.and_then(|()| match surplus.iter().all(is_blank) {
                true => Ok(()),
                false => Err(format!(
                    "it has {} cells, and the header {}",
                    cells.len(),
                    self.header.headings.len()
                )),
            });
            match read {
                _ if cells.iter().all(is_blank) => {}
                Err(_) if is_comment => {}
                Err(message) => return Err(LogError::new(number, message)),
                Ok(()) => {
                    values.sort_unstable();
                    return Ok(Some(Row { number, values }));
                }
            }
        }
    }
}
