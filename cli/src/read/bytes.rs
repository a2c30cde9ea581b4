//! Loads the bytes of a file, packed or not, and refuses one that is too large before it fills the memory.

use std::fs::File;
use std::io::{self, Read, Seek};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use flate2::read::MultiGzDecoder;

use super::limits::{SIZES, Sizes};

const GZIP: &[u8] = b"\x1f\x8b";
/// No more than the limit on a line, so only those that run across chunks need measuring.
const CHUNK: u64 = 1 << 16;
/// A file of this size is loaded in a few milliseconds.
const LARGE: u64 = 1 << 23;

/// The bytes of a file, or of standard input if `path` is `-`. An error is the cause for a message.
pub fn load(path: &Path) -> Result<Vec<u8>, String> {
    if path.as_os_str() != "-" {
        return File::open(path).map_err(unreadable).and_then(|file| of_file(file, &SIZES));
    }
    // A second reader would find nothing there, and take that for an empty list.
    static TAKEN: AtomicBool = AtomicBool::new(false);
    if TAKEN.swap(true, Ordering::Relaxed) {
        return Err(unreadable(io::Error::other("`-` is given twice; put one of the inputs in a file")));
    }
    of_stream(io::stdin().lock(), 0, &SIZES)
}

/// The first whole lines of a large plain file, so that its header can be judged before the rest is held.
pub fn beginning(path: &Path) -> Option<Vec<u8>> {
    let is_large = path.as_os_str() != "-" && path.metadata().ok()?.len() > LARGE;
    let mut bytes = Vec::new();
    is_large.then(|| File::open(path))?.ok()?.take(CHUNK).read_to_end(&mut bytes).ok()?;
    bytes.truncate(memchr::memrchr2(b'\n', b'\r', &bytes)? + 1);
    Some(bytes)
}

fn unreadable(error: io::Error) -> String {
    format!("cannot be read: {error}")
}

fn damaged(error: io::Error) -> String {
    format!("cannot unpack the gzip file: it is damaged or cut short ({error}); get a fresh copy")
}

/// The first bytes of `source`, which tell whether it is packed.
fn start(source: &mut impl Read) -> Result<Vec<u8>, String> {
    let mut start = Vec::new();
    source.take(GZIP.len() as u64).read_to_end(&mut start).map_err(unreadable)?;
    Ok(start)
}

/// A large plain file is checked first, and only then held.
fn of_file(mut file: File, limits: &Sizes) -> Result<Vec<u8>, String> {
    let size = file.metadata().map_err(unreadable)?.len();
    if size <= limits.stream_bytes {
        return of_stream(file, size, limits);
    }
    let is_packed = start(&mut file)? == GZIP;
    file.rewind().map_err(unreadable)?;
    if is_packed {
        return of_stream(file, 0, limits);
    } else if size > limits.file_bytes {
        return Err(format!("the file is over the limit of {} GiB", limits.file_bytes >> 30));
    }
    scan(&mut (&file).take(size), limits, unreadable, |_| Ok(()))?;
    let mut bytes = Vec::new();
    file.rewind().and_then(|()| file.take(size).read_to_end(&mut bytes)).map_err(unreadable)?;
    Ok(bytes)
}

fn of_stream(mut source: impl Read, expected: u64, limits: &Sizes) -> Result<Vec<u8>, String> {
    let (start, mut bytes) = (start(&mut source)?, Vec::new());
    let source = &mut start.chain(source);
    let keep = |chunk: &[u8]| {
        if (bytes.len() + chunk.len()) as u64 > limits.stream_bytes {
            return Err(format!(
                "it is over the limit of {} MiB for packed or piped input; put it in a plain file",
                limits.stream_bytes >> 20
            ));
        }
        let room = chunk.len().max((expected as usize).saturating_sub(bytes.len()));
        bytes.try_reserve(room).map_err(|error| unreadable(error.into()))?;
        bytes.extend_from_slice(chunk);
        Ok(())
    };
    if start == GZIP {
        scan(&mut MultiGzDecoder::new(source), limits, damaged, keep)?;
    } else {
        scan(source, limits, unreadable, keep)?;
    }
    Ok(bytes)
}

/// Passes on all of `source` in chunks, while it keeps to the limits on lines.
fn scan(
    source: &mut dyn Read,
    limits: &Sizes,
    failure: fn(io::Error) -> String,
    mut pass: impl FnMut(&[u8]) -> Result<(), String>,
) -> Result<(), String> {
    let (mut chunk, mut length, mut ends) = (Vec::with_capacity(CHUNK as usize), 0, [0; 2]);
    while source.take(CHUNK).read_to_end(&mut chunk).map_err(failure)? > 0 {
        // Lines end in LF, in CR or in both.
        let line = ends[0].max(ends[1]) + 1;
        if length + memchr::memchr2(b'\n', b'\r', &chunk).unwrap_or(chunk.len()) > limits.line_bytes {
            return Err(format!("line {line} is over the limit of {} MiB", limits.line_bytes >> 20));
        }
        length =
            memchr::memrchr2(b'\n', b'\r', &chunk).map_or(length + chunk.len(), |end| chunk.len() - 1 - end);
        for (count, end) in ends.iter_mut().zip([b'\n', b'\r']) {
            *count += memchr::memchr_iter(end, &chunk).count();
        }
        if ends[0].max(ends[1]) > limits.lines {
            return Err(format!("the lines are more than the limit of {}", limits.lines));
        }
        pass(&chunk)?;
        chunk.clear();
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    const SMALL: Sizes =
        Sizes { file_bytes: 4 << 16, stream_bytes: 2 << 16, line_bytes: 1 << 16, lines: 1000 };

    fn gzip(bytes: &[u8]) -> Vec<u8> {
        let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
        encoder.write_all(bytes).unwrap();
        encoder.finish().unwrap()
    }

    /// The length that is loaded from a file, or the first words of the refusal.
    fn loaded(bytes: &[u8]) -> Result<usize, String> {
        let mut file = tempfile::tempfile().unwrap();
        file.write_all(bytes).and_then(|()| file.rewind()).unwrap();
        of_file(file, &SMALL).map(|bytes| bytes.len()).map_err(|cause| cause[..19].into())
    }

    fn lines(count: usize, length: usize, end: &str) -> Vec<u8> {
        ("a".repeat(length) + end).repeat(count).into()
    }

    #[test]
    fn gzip_is_read_to_its_last_member() {
        let packed = [gzip(b"a,b\n"), gzip(b"b,c\n")].concat();
        assert_eq!(of_stream(&packed[..], 0, &SMALL).unwrap(), b"a,b\nb,c\n");
        for cut in 2..packed.len() / 2 {
            assert_eq!(loaded(&packed[..cut]), Err("cannot unpack the g".into()));
        }
    }

    #[test]
    fn a_plain_file_may_be_larger_than_a_packed_one() {
        let [stream, file] = [32, 64].map(|count| lines(count, 4095, "\n"));
        assert_eq!(loaded(&gzip(&stream)), Ok(2 << 16));
        assert_eq!(loaded(&gzip(&[&stream[..], b"a"].concat())), Err("it is over the limi".into()));
        assert_eq!(loaded(&file), Ok(4 << 16));
        assert_eq!(loaded(&[&file[..], b"a"].concat()), Err("the file is over th".into()));
        assert!(of_stream(&file[..], 0, &SMALL).is_err());
    }

    #[test]
    fn lines_are_limited_in_length_and_number() {
        for end in ["\n", "\r", "\r\n"] {
            for longest in [1, 3] {
                let before = [lines(1, 7, end), lines(longest - 1, 1 << 16, end)].concat();
                assert!(loaded(&[&before[..], &lines(1, 1 << 16, end)].concat()).is_ok());
                let too_long = loaded(&[before, lines(1, (1 << 16) + 1, "")].concat());
                assert_eq!(too_long, Err(format!("line {} is over the ", longest + 1)));
            }
            assert!(loaded(&lines(1000, 1, end)).is_ok());
            assert_eq!(loaded(&lines(1001, 1, end)), Err("the lines are more ".into()));
        }
        assert!(of_stream(io::repeat(0), 0, &SMALL).unwrap_err().starts_with("line 1 is over the limit"));
    }
}
