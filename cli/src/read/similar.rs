//! Names that look alike. Whether they are one can change the answer, so the user has to say.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashMap};

use super::error::quote;
use super::flags::Similar;
use super::look::{look, write_look};
use super::names::{Interner, NameColumn};
use super::{InputError, Spellings, Text, room};

/// The different names of a column, and the index of each row's. `what` they are: "nodes".
pub fn settle(text: &Text, column: NameColumn, what: &str) -> Result<(Interner, Vec<u32>), InputError> {
    let (names, mut indices) = text.fits(column.finish())?;
    let spellings = names.spellings();
    if text.flags.similar_names == Some(Similar::Different) {
        return Ok((names, indices));
    }
    let firsts = text.fits(first_of_each_look(spellings))?;
    let twin = (0..).zip(&firsts).find(|&(index, &first)| index != first);
    match (twin, text.flags.similar_names) {
        (None, None) => Ok((names, indices)),
        (Some((twin, &first)), None) => Err(text.error(format!(
            "{} and {} could be one name or two {what}; say which with --similar-names same or \
             --similar-names different",
            quote(spellings.get(first)),
            quote(spellings.get(twin)),
        ))),
        (_, Some(_)) => {
            let mut merged = NameColumn::default();
            for index in 0..spellings.len() as u32 {
                merged.push(spellings.get(firsts.get(index as usize).map_or(index, |&first| first)));
            }
            let (mut merged, renumbered) = text.fits(merged.finish())?;
            merged.find_by_look();
            indices.iter_mut().for_each(|index| *index = renumbered[*index as usize]);
            Ok((merged, indices))
        }
    }
}

/// For each name, the first that looks like it. Empty if a quick pass shows that all look different.
fn first_of_each_look(names: &Spellings) -> Result<Vec<u32>, room::NoRoom> {
    let is_plain =
        |name: &str| name.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'a'..=b'z' | b'_' | b'-'));
    if names.iter().all(is_plain) {
        return Ok(Vec::new());
    }
    let (hasher, mut buffer) = (DefaultHashBuilder::default(), String::new());
    let mut hashes = room::collect(names.iter().map(|name| {
        write_look(name, &mut buffer);
        hasher.hash_one(&buffer)
    }))?;
    hashes.sort_unstable();
    if hashes.windows(2).all(|pair| pair[0] != pair[1]) {
        return Ok(Vec::new());
    }
    let mut firsts = HashMap::new();
    firsts.try_reserve(names.len()).or(Err(room::NoRoom))?;
    room::collect(
        names.iter().enumerate().map(|(index, name)| *firsts.entry(look(name)).or_insert(index as u32)),
    )
}
