//! Loads a file as UTF-8, whatever its encoding and line ends.

use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::{InputError, bytes};

const UNREAD_KINDS: [(&[u8], &str); 5] = [
    (b"PK\x03\x04", "a zip archive or a spreadsheet; unpack it, or save it as CSV"),
    (b"\xd0\xcf\x11\xe0", "a spreadsheet or another Office file; save it as CSV"),
    (b"BZh91AY&SY", "packed with bzip2; unpack it, or pack it with gzip"),
    (b"\xfd7zXZ", "packed with xz; unpack it, or pack it with gzip"),
    (b"\x28\xb5\x2f\xfd", "packed with zstd; unpack it, or pack it with gzip"),
];

/// The content of a file. Lines end in LF or CRLF, and there is no byte-order mark.
pub struct Text {
    /// What messages call the file.
    pub name: String,
    pub body: String,
}

impl Text {
    /// Loads a file, or standard input if `path` is `-`.
    pub fn load(path: &Path) -> Result<Self, InputError> {
        let name = if path.as_os_str() == "-" { "standard input".into() } else { path.display().to_string() };
        let bytes = bytes::load(path).map_err(|cause| InputError::new(&name, None, cause))?;
        Self::decode(name, bytes)
    }

    pub fn decode(name: String, mut bytes: Vec<u8>) -> Result<Self, InputError> {
        if let Some((_, kind)) = UNREAD_KINDS.iter().find(|(magic, _)| bytes.starts_with(magic)) {
            return Err(InputError::new(&name, None, format!("the file is {kind}")));
        }

        let marked = Encoding::for_bom(&bytes).map(|(encoding, length)| {
            bytes.drain(..length);
            encoding
        });
        if let Some(encoding) = marked.or_else(|| unmarked_utf16(&bytes)).filter(|&found| found != UTF_8) {
            let Some(body) = encoding.decode_without_bom_handling_and_without_replacement(&bytes) else {
                return Err(InputError::new(&name, None, "the file is not valid UTF-16; save it as UTF-8"));
            };
            bytes = body.into_owned().into_bytes();
        }
        mend_line_ends(&mut bytes);

        let error_at = |bytes: &[u8], at: usize, cause: &str| {
            InputError::new(&name, Some(1 + memchr::memchr_iter(b'\n', &bytes[..at]).count()), cause)
        };
        if let Some(at) = memchr::memchr(0, &bytes) {
            return Err(error_at(&bytes, at, "found a zero byte, so this is not text; save it as UTF-8"));
        }
        let body = String::from_utf8(bytes).or_else(|error| {
            let bytes = error.as_bytes();
            // In a mix of encodings, one name could turn into two.
            if marked.is_some() || bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii()) {
                let cause =
                    "this line is not UTF-8, though other parts of the file are; save it all as UTF-8";
                return Err(error_at(bytes, error.utf8_error().valid_up_to(), cause));
            }
            Ok(WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned())
        })?;
        Ok(Self { name, body })
    }

    /// An error about the file as a whole.
    pub fn error(&self, cause: impl Into<String>) -> InputError {
        InputError::new(&self.name, None, cause)
    }

    pub fn error_at(&self, line: usize, cause: impl Into<String>) -> InputError {
        InputError::new(&self.name, Some(line), cause)
    }
}

/// Knows UTF-16 without a byte-order mark by the zero halves of its first two characters.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    match bytes {
        [1..=255, 0, 1..=255, 0, ..] => Some(UTF_16LE),
        [0, 1..=255, 0, 1..=255, ..] => Some(UTF_16BE),
        _ => None,
    }
}

/// Turns each CR that ends a line by itself into LF.
fn mend_line_ends(bytes: &mut [u8]) {
    let mut next = 0;
    while let Some(offset) = memchr::memchr(b'\r', &bytes[next..]) {
        next += offset + 1;
        if bytes.get(next) != Some(&b'\n') {
            bytes[next - 1] = b'\n';
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::testing::fails;
    use super::*;

    fn decode(bytes: &[u8]) -> Result<String, InputError> {
        Text::decode("f".into(), bytes.into()).map(|text| text.body)
    }

    #[test]
    fn every_encoding_gives_the_same_text() {
        for body in ["Zoë,€\n", "\u{feff}Zoë,€\n"] {
            let little: Vec<u8> = body.encode_utf16().flat_map(u16::to_le_bytes).collect();
            let big: Vec<u8> = body.encode_utf16().flat_map(u16::to_be_bytes).collect();
            for bytes in [body.as_bytes(), &little, &big, b"Zo\xeb,\x80\r"] {
                assert_eq!(decode(bytes).unwrap(), "Zoë,€\n");
            }
        }
    }

    #[test]
    fn refuses_what_is_not_text() {
        fails(decode(b"PK\x03\x04"), "f: the file is a zip archive");
        fails(decode(b"a,b\nc\0,d"), "f:2: found a zero byte");
        fails(decode(b"Zo\xc3\xab,a\nZo\xeb,b"), "f:2: this line is not UTF-8");
        fails(decode(b"\xff\xfea\0b"), "f: the file is not valid UTF-16");
        fails(Text::load(Path::new("no-such-file")), "no-such-file: cannot be read");
    }
}
