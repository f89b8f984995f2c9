//! The one place where bytes become text, and text becomes the same kind of bytes again.

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::limits::FILE_BYTES;

const MARK: char = '\u{feff}';

/// How a file was stored.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Encoding {
    scheme: Scheme,
    byte_order_mark: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Scheme {
    #[default]
    Utf8,
    Utf16Le,
    Utf16Be,
    Windows1252,
}

/// The text of a file, with its own line ends and without a byte-order mark.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Decoded {
    /// The text.
    pub text: String,
    /// How it was stored.
    pub encoding: Encoding,
}

/// Why bytes could not be read as text.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DecodeError {
    /// There are more than [`FILE_BYTES`] of them.
    #[error("the file is larger than the limit of {} MiB", FILE_BYTES >> 20)]
    TooLarge,
    /// They are UTF-32.
    #[error("the file is encoded as UTF-32; save it as UTF-8")]
    Utf32,
    /// They start as the named encoding and then break its rules.
    #[error("the file starts as {0} but is damaged or cut short; save it again as UTF-8")]
    Damaged(&'static str),
    /// They contain a zero character, which no text does.
    #[error("this is not a text file: it contains a zero byte")]
    Binary,
}

/// Reads UTF-8 or UTF-16, with or without a byte-order mark, and anything else as Windows-1252.
pub fn decode(bytes: &[u8]) -> Result<Decoded, DecodeError> {
    if bytes.len() > FILE_BYTES {
        return Err(DecodeError::TooLarge);
    }
    let (scheme, mark) = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => return Err(DecodeError::Utf32),
        [0xef, 0xbb, 0xbf, ..] => (Scheme::Utf8, 3),
        [0xff, 0xfe, ..] => (Scheme::Utf16Le, 2),
        [0xfe, 0xff, ..] => (Scheme::Utf16Be, 2),
        _ => (guess_scheme(bytes), 0),
    };
    let (decoder, name) = match scheme {
        Scheme::Utf8 => (encoding_rs::UTF_8, "UTF-8"),
        Scheme::Utf16Le => (UTF_16LE, "UTF-16"),
        Scheme::Utf16Be => (UTF_16BE, "UTF-16"),
        Scheme::Windows1252 => (WINDOWS_1252, "Windows-1252"),
    };
    let text = decoder
        .decode_without_bom_handling_and_without_replacement(&bytes[mark..])
        .ok_or(DecodeError::Damaged(name))?;
    if text.contains('\0') {
        return Err(DecodeError::Binary);
    }
    Ok(Decoded {
        text: text.into_owned(),
        encoding: Encoding {
            scheme,
            byte_order_mark: mark > 0,
        },
    })
}

/// Specifications are mostly ASCII, so in UTF-16 most of the high bytes are zero.
fn guess_scheme(bytes: &[u8]) -> Scheme {
    let sample = &bytes[..bytes.len().min(4096)];
    let mostly_zero = |first: usize| {
        let zeros = sample.iter().skip(first).step_by(2).filter(|&&b| b == 0);
        zeros.count() * 4 > sample.len()
    };
    if mostly_zero(1) {
        Scheme::Utf16Le
    } else if mostly_zero(0) {
        Scheme::Utf16Be
    } else if std::str::from_utf8(bytes).is_ok() {
        Scheme::Utf8
    } else {
        Scheme::Windows1252
    }
}

impl Encoding {
    /// `text` as this encoding stores it, or `None` if it lacks one of the characters.
    pub fn encode(self, text: &str) -> Option<Vec<u8>> {
        let mark = self.byte_order_mark.then_some(MARK);
        let marked: String = mark.into_iter().chain(text.chars()).collect();
        let units = marked.encode_utf16();
        match self.scheme {
            Scheme::Utf8 => Some(marked.into_bytes()),
            Scheme::Utf16Le => Some(units.flat_map(u16::to_le_bytes).collect()),
            Scheme::Utf16Be => Some(units.flat_map(u16::to_be_bytes).collect()),
            Scheme::Windows1252 => {
                let (bytes, _, lossy) = WINDOWS_1252.encode(text);
                (!lossy).then(|| bytes.into_owned())
            }
        }
    }
}
