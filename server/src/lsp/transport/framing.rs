//! LSP's base protocol: JSON bodies behind a `Content-Length` header.

use std::io;

use serde_json::Value;
use tokio::io::{AsyncBufRead, AsyncBufReadExt, AsyncReadExt};

const LONGEST_HEADER: u64 = 64 << 10;
const LONGEST_BODY: u64 = 256 << 20;

/// The next message, or why it cannot be read. An I/O error means that there will be no more.
pub(super) async fn read(
    input: &mut (impl AsyncBufRead + Unpin),
) -> io::Result<Result<Value, String>> {
    let length = match content_length(input).await? {
        Some(length) if length <= LONGEST_BODY => length,
        Some(length) => return Ok(Err(format!("a message of {length} bytes is too long"))),
        None => return Ok(Err("the header has no valid Content-Length".to_owned())),
    };
    let mut body = Vec::new();
    if (input.take(length).read_to_end(&mut body).await? as u64) < length {
        return Err(io::ErrorKind::UnexpectedEof.into());
    }
    // Editors do send text that is not Unicode. Dropping such an edit would leave every later
    // one in the wrong place, so the bad characters are replaced instead.
    let body = String::from_utf8_lossy(&body);
    let message = serde_json::from_str(&body)
        .or_else(|_| serde_json::from_str(&without_lone_surrogates(&body)));
    Ok(message.map_err(|error| error.to_string()))
}

/// Reads a header. The name is looked for anywhere in a line, to get past the remains of a
/// message whose length was wrong.
async fn content_length(input: &mut (impl AsyncBufRead + Unpin)) -> io::Result<Option<u64>> {
    let mut length = None;
    let mut started = false;
    loop {
        let mut line = Vec::new();
        let mut bounded = (&mut *input).take(LONGEST_HEADER);
        if bounded.read_until(b'\n', &mut line).await? == 0 {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        if let Some((_, value)) = line.rsplit_once("content-length:") {
            length = value.trim().parse().ok();
        }
        match line.trim() {
            "" if started => return Ok(length),
            "" => {}
            _ => started = true,
        }
    }
}

/// `json` with each escape of half a surrogate pair turned into U+FFFD, which is as wide in UTF-16.
fn without_lone_surrogates(json: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let mut repaired = String::with_capacity(json.len());
    let mut rest = json;
    while let Some(backslash) = rest.find('\\') {
        let (before, escape) = rest.split_at(backslash);
        let (length, replacement) = match (unit(escape), escape.get(6..).and_then(unit)) {
            (Some(0xD800..0xDC00), Some(0xDC00..0xE000)) => (12, None),
            (Some(0xD800..0xE000), _) => (6, Some("\\ufffd")),
            _ if escape.starts_with("\\\\") => (2, None),
            _ => (1, None),
        };
        repaired.extend([before, replacement.unwrap_or(&escape[..length])]);
        rest = &escape[length..];
    }
    repaired + rest
}

/// `message` behind its header.
pub(super) fn frame(message: &Value) -> String {
    let body = message.to_string();
    format!("Content-Length: {}\r\n\r\n{body}", body.len())
}

#[cfg(test)]
mod tests {
    use super::without_lone_surrogates;

    #[test]
    fn only_lone_surrogates_are_replaced() {
        assert_eq!(
            without_lone_surrogates(r#""\ud83d\ude00 \ud83d \ude00 \\ud83d \n é""#),
            r#""\ud83d\ude00 \ufffd \ufffd \\ud83d \n é""#
        );
    }
}
