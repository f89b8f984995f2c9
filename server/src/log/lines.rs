//! The bytes of a log as lines of UTF-8, however it was saved.

use std::borrow::Cow;
use std::io::{self, BufRead, BufReader, Read};

use encoding_rs_io::DecodeReaderBytesBuilder;

use super::LogError;

/// The most bytes in one row, so that a file that is no log cannot take all memory.
const LONGEST_ROW: usize = 16 << 20;

/// A stream without a byte-order mark, in which every line ends in one line feed.
pub(super) struct Lines<'a> {
    source: BufReader<Box<dyn Read + 'a>>,
    /// The last byte that was read.
    previous: u8,
    /// The lines that were passed on.
    pub(super) count: u64,
    /// The bytes that were passed on since the caller last set this to 0, at the end of a row.
    pub(super) row_length: usize,
    /// Whether the caller has asked for more than there is.
    pub(super) has_ended: bool,
}

/// Bytes that are not UTF-8 are read as in a specification.
pub(super) fn text_of(bytes: &[u8]) -> Cow<'_, str> {
    match (str::from_utf8(bytes), || ltlf_grammar::decode(bytes)) {
        (Ok(text), _) => text.into(),
        (Err(_), decoded) => decoded().map_or(String::from_utf8_lossy(bytes), |d| d.text.into()),
    }
}

impl<'a> Lines<'a> {
    pub(super) fn new(bytes: impl Read + 'a) -> Lines<'a> {
        let mut decoder = DecodeReaderBytesBuilder::new();
        let decoded = decoder.utf8_passthru(true).strip_bom(true).build(bytes);
        Lines {
            source: BufReader::new(Box::new(decoded)),
            previous: b'\n',
            count: 0,
            row_length: 0,
            has_ended: false,
        }
    }

    /// The next line that is not blank.
    pub(super) fn next_filled(&mut self) -> Result<Option<String>, LogError> {
        let (mut line, mut piece) = (Vec::new(), [0; 256]);
        loop {
            match self.read(&mut piece) {
                Ok(0) => return Ok(None),
                Ok(length) => line.extend(&piece[..length]),
                Err(error) => return Err(LogError::unreadable(self.count + 1, &error)),
            }
            if line.pop_if(|last| *last == b'\n').is_some() {
                self.row_length = 0;
                if !line.trim_ascii().is_empty() {
                    return Ok(Some(text_of(&line).into_owned()));
                }
                line.clear();
            }
        }
    }
}

impl Read for Lines<'_> {
    /// Never goes past the end of a line, so that `count` says where the caller is.
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        if self.row_length > LONGEST_ROW {
            return Err(io::Error::other(format!(
                "it is longer than {} MiB",
                LONGEST_ROW >> 20
            )));
        }
        if self.previous == b'\r' && self.source.fill_buf()?.starts_with(b"\n") {
            self.source.consume(1);
            self.previous = b'\n';
        }
        let available = self.source.fill_buf()?;
        let is_line_end = |byte: &u8| matches!(byte, b'\n' | b'\r');
        let piece = match available.iter().take(into.len()).position(is_line_end) {
            Some(end) => &available[..=end],
            None if !available.is_empty() => &available[..into.len().min(available.len())],
            None if is_line_end(&self.previous) => &[],
            None => &b"\n"[..],
        };
        let (length, consumed) = (piece.len(), piece.len().min(available.len()));
        into[..length].copy_from_slice(piece);
        self.source.consume(consumed);
        match into[..length].last_mut() {
            Some(last) => {
                self.previous = *last;
                if is_line_end(last) {
                    (*last, self.count) = (b'\n', self.count + 1);
                }
            }
            None => self.has_ended = true,
        }
        self.row_length += length;
        Ok(length)
    }
}
