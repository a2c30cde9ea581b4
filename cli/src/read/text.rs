//! Loads a file as text in one form: UTF-8, with composed accents and plain line ends.

use std::path::Path;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use unicode_normalization::{UnicodeNormalization, is_nfc};

use super::room::{self, NoRoom};
use super::{InputError, TableFlags, bytes, workbook};

const UNREAD_KINDS: [(&[u8], &str); 4] = [
    (b"\xd0\xcf\x11\xe0", "an old or encrypted Office file; save it as .xlsx without a password, or as CSV"),
    (b"BZh91AY&SY", "packed with bzip2; unpack it, or pack it with gzip"),
    (b"\xfd7zXZ", "packed with xz; unpack it, or pack it with gzip"),
    (b"\x28\xb5\x2f\xfd", "packed with zstd; unpack it, or pack it with gzip"),
];

/// A domain whose custom is Windows-1252. A few names are too little to go by without this hint.
const WESTERN: &[u8] = b"fr";
/// An encoding that is not marked is told from so many bytes.
const SAMPLE_BYTES: usize = 1 << 16;

/// The content of a file. Lines end in LF or CRLF, and there is no byte-order mark.
pub struct Text {
    /// What messages call the file.
    pub name: String,
    pub body: String,
    /// Whether it is a workbook's sheet, written as CSV.
    pub is_sheet: bool,
    pub flags: TableFlags,
    /// Whether many points are left without edges.
    pub keeps_points: bool,
}

impl Text {
    /// Loads a file, a sheet of one, or standard input if `path` is `-`.
    pub fn load(path: &Path, flags: &TableFlags) -> Result<Self, InputError> {
        Self::load_as(path, flags, false)
    }

    /// The same, for a table that may have only one column.
    pub fn load_list(path: &Path, flags: &TableFlags) -> Result<Self, InputError> {
        Self::load_as(path, flags, true)
    }

    fn load_as(path: &Path, flags: &TableFlags, may_be_narrow: bool) -> Result<Self, InputError> {
        let name = if path.as_os_str() == "-" { "standard input".into() } else { path.display().to_string() };
        let (path, sheet) = workbook::split(path);
        let sheet = sheet.or(flags.sheet.as_deref());
        let error = |cause| InputError::new(&name, cause);
        let bytes = bytes::load(path).map_err(error)?;
        let is_sheet = bytes.starts_with(workbook::MAGIC);
        if sheet.is_some() && !is_sheet {
            return Err(error(
                "it is no .xlsx workbook, so it has no sheets; name that of another file as FILE:NAME".into(),
            ));
        }
        let bytes = if is_sheet {
            workbook::sheet(&bytes, sheet, may_be_narrow).map_err(error)?.into()
        } else {
            bytes
        };
        Ok(Self { is_sheet, flags: flags.clone(), ..Self::decode(name, bytes)? })
    }

    pub fn decode(name: String, bytes: Vec<u8>) -> Result<Self, InputError> {
        let flags = TableFlags::default();
        let mut text = Self { name, body: String::new(), is_sheet: false, flags, keeps_points: false };
        if let Some((_, kind)) = UNREAD_KINDS.iter().find(|(magic, _)| bytes.starts_with(magic)) {
            return Err(text.error(format!("the file is {kind}")));
        }
        let mut body = String::from_utf8(bytes).or_else(|error| text.recode(error.as_bytes()))?;
        if body.starts_with('\u{feff}') {
            body.remove(0);
        }
        if !body.is_ascii() && !is_nfc(&body) {
            text.fits(room::check(3 * body.len()))?;
            body = body.nfc().collect();
        }
        text.body = with_plain_line_ends(body);
        match memchr::memchr(0, text.body.as_bytes()) {
            None => Ok(text),
            Some(at) => Err(text.error_at(
                line_at(text.body.as_bytes(), at),
                "found a zero byte, so this is not text; save it as UTF-8",
            )),
        }
    }

    /// Text that is not UTF-8.
    fn recode(&self, bytes: &[u8]) -> Result<String, InputError> {
        self.fits(room::check(4 * bytes.len()))?;
        let plain = bytes.iter().take_while(|byte| byte.is_ascii()).count();
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        detector.feed(&bytes[..bytes.len().min(plain + SAMPLE_BYTES)], false);
        let (body, encoding, is_damaged) = detector.guess(Some(WESTERN), Utf8Detection::Deny).decode(bytes);
        // In a mix of encodings, one name could turn into two.
        let is_utf8 = |line: &[u8]| !line.is_ascii() && str::from_utf8(line).is_ok();
        if is_damaged
            || encoding.is_single_byte() && bytes.split(|byte| b"\r\n,;\t".contains(byte)).any(is_utf8)
        {
            let valid = bytes.utf8_chunks().next().map_or(0, |chunk| chunk.valid().len());
            let cause =
                "this line is not UTF-8, nor is the whole file in another encoding; save it all as UTF-8";
            return Err(self.error_at(line_at(bytes, valid), cause));
        }
        Ok(body.into_owned())
    }

    /// An error about the file as a whole.
    pub fn error(&self, cause: impl Into<String>) -> InputError {
        InputError::new(&self.name, cause)
    }

    pub fn error_at(&self, line: usize, cause: impl Into<String>) -> InputError {
        InputError::at(&self.name, line, cause)
    }

    #[inline]
    pub fn fits<T>(&self, result: Result<T, NoRoom>) -> Result<T, InputError> {
        result.map_err(|NoRoom| self.error(room::CAUSE))
    }
}

pub fn line_at(bytes: &[u8], at: usize) -> usize {
    1 + memchr::memchr_iter(b'\n', &bytes[..at]).count()
}

/// Turns each CR that ends a line by itself into LF.
fn with_plain_line_ends(mut body: String) -> String {
    let mut next = 0;
    while let Some(offset) = memchr::memchr(b'\r', &body.as_bytes()[next..]) {
        next += offset + 1;
        if body.as_bytes().get(next) != Some(&b'\n') {
            body.replace_range(next - 1..next, "\n");
        }
    }
    body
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
        let marked = "\u{feff}Zoë,€\n";
        let little: Vec<u8> = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = marked.encode_utf16().flat_map(u16::to_be_bytes).collect();
        for bytes in [marked.as_bytes(), "Zoe\u{308},€\n".as_bytes(), &little, &big, b"Zo\xeb,\x80\r"] {
            assert_eq!(decode(bytes).unwrap(), "Zoë,€\n");
        }
    }

    #[test]
    fn refuses_what_is_not_text() {
        fails(decode(b"\xfd7zXZ"), "f: the file is packed with xz");
        fails(decode(b"a,b\nc\0,d"), "f:2: found a zero byte");
        fails(decode(b"Zo\xc3\xab,a\nZo\xeb,b"), "f:2: this line is not UTF-8");
        fails(decode(b"\xff\xfea\0b"), "f:1: this line is not UTF-8");
        fails(Text::load(Path::new("no-such-file"), &TableFlags::default()), "no-such-file: cannot be read");
    }
}
