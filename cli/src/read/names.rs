//! The names of nodes, rows, teachers and classes, and their indices from 0.

use std::fmt;
use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashMap, HashTable};
use serde::{Serialize, Serializer};
use unicode_normalization::UnicodeNormalization;

use super::look::{look, meant};
use super::number;
use super::room::NoRoom;

#[derive(Debug)]
pub struct Names(Kind);

#[derive(Debug)]
enum Kind {
    Numbered { first: u32, count: usize },
    Interned(Interner),
}

impl Names {
    pub(super) fn numbered(count: usize) -> Self {
        Self(Kind::Numbered { first: 1, count })
    }

    pub(super) fn numbered_from_0(count: usize) -> Self {
        Self(Kind::Numbered { first: 0, count })
    }

    pub fn len(&self) -> usize {
        match &self.0 {
            Kind::Numbered { count, .. } => *count,
            Kind::Interned(names) => names.len(),
        }
    }

    /// Numbered nodes are found by value, so `007` is node 7. Other names are found as they are spelt.
    pub fn find(&self, name: &str) -> Option<u32> {
        match &self.0 {
            Kind::Numbered { first, count } => u32::try_from(number::integer(name).ok()?)
                .ok()?
                .checked_sub(*first)
                .filter(|&node| (node as usize) < *count),
            Kind::Interned(names) => names.find(name),
        }
    }

    pub fn name(&self, node: u32) -> Name<'_> {
        match &self.0 {
            Kind::Numbered { first, .. } => Name::Number(node + first),
            Kind::Interned(names) => Name::Text(names.spellings.get(node)),
        }
    }

    /// What to tell someone who asked for `name` and did not find it.
    pub(super) fn advice(&self, name: &str) -> String {
        let names = match &self.0 {
            Kind::Numbered { first, count } => {
                return format!("its nodes are {first} to {}", *first as usize + count - 1);
            }
            Kind::Interned(names) => names,
        };
        let all = || names.spellings.iter();
        meant(name, all()).unwrap_or_else(|| {
            let some: Vec<_> = all().take(3).map(super::error::quote).collect();
            format!("write names as that file does, such as {}", some.join(", "))
        })
    }
}

impl Default for Names {
    fn default() -> Self {
        Self::numbered(0)
    }
}

impl From<Interner> for Names {
    fn from(names: Interner) -> Self {
        Self(Kind::Interned(names))
    }
}

/// A node's name. It is serialised as a string.
#[derive(Clone, Copy, PartialEq)]
pub enum Name<'a> {
    Number(u32),
    Text(&'a str),
}

impl fmt::Display for Name<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Text(text) => text.fmt(f),
        }
    }
}

impl Serialize for Name<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

/// Numbers names in order of first mention.
#[derive(Debug, Default)]
pub struct Interner {
    spellings: Spellings,
    table: HashTable<(Key, u32)>,
    hasher: DefaultHashBuilder,
    /// Empty, unless names that look alike are one.
    by_look: HashMap<String, u32>,
}

impl Interner {
    pub fn spellings(&self) -> &Spellings {
        &self.spellings
    }

    pub fn len(&self) -> usize {
        self.spellings.len()
    }

    pub fn find(&self, name: &str) -> Option<u32> {
        let exact = |name: &str| self.find_keyed(Key::of(name, &self.hasher), name);
        (exact(name).or_else(|| exact(&name.nfc().collect::<String>())))
            .or_else(|| self.by_look.get(&look(name)).copied())
    }

    /// Lets `find` take any name that looks like a known one.
    pub fn find_by_look(&mut self) {
        self.by_look = self.spellings.iter().map(look).zip(0..).collect();
    }

    pub fn into_spellings(self) -> Spellings {
        self.spellings
    }

    /// Appends the node of each name in `batch` to `nodes`.
    ///
    /// In a large graph nearly every look-up misses the cache. Done back to back, they wait together.
    fn intern(&mut self, batch: &Spellings, nodes: &mut Vec<u32>) -> Result<(), NoRoom> {
        nodes.try_reserve(batch.len())?;
        self.spellings.text.try_reserve(batch.text.len())?;
        self.spellings.ends.try_reserve(batch.len())?;
        self.table.try_reserve(batch.len(), |(key, _)| self.hasher.hash_one(key)).or(Err(NoRoom))?;
        let keys: Vec<Key> = batch.iter().map(|name| Key::of(name, &self.hasher)).collect();
        let glance = |key: &Key| {
            self.table.find(self.hasher.hash_one(key), |(known, _)| known == key).map(|entry| entry.1)
        };
        let likely: Vec<Option<u32>> = keys.iter().map(glance).collect();
        for (index, (key, likely)) in (0..).zip(keys.into_iter().zip(likely)) {
            nodes.push(match likely {
                Some(node) if key.is_exact() => node,
                _ => self.find_or_add(key, batch.get(index)),
            });
        }
        Ok(())
    }

    fn find_or_add(&mut self, key: Key, name: &str) -> u32 {
        self.find_keyed(key, name).unwrap_or_else(|| {
            let node = self.spellings.push(name);
            let hash = |(key, _): &(Key, u32)| self.hasher.hash_one(key);
            self.table.insert_unique(self.hasher.hash_one(key), (key, node), hash);
            node
        })
    }

    #[inline]
    fn find_keyed(&self, key: Key, name: &str) -> Option<u32> {
        let matches = |&(known, node): &(Key, u32)| {
            known == key && (key.is_exact() || self.spellings.get(node) == name)
        };
        self.table.find(self.hasher.hash_one(key), matches).map(|&(_, node)| node)
    }
}

/// Numbers the names in a column of a table, a batch at a time.
#[derive(Default)]
pub struct NameColumn {
    names: Interner,
    batch: Spellings,
    indices: Vec<u32>,
    is_out_of_room: bool,
}

impl NameColumn {
    const BATCH: usize = 1024;

    #[inline]
    pub fn push(&mut self, name: &str) {
        self.batch.push(name);
        if self.batch.len() == Self::BATCH {
            self.flush();
        }
    }

    fn flush(&mut self) {
        self.is_out_of_room =
            self.is_out_of_room || self.names.intern(&self.batch, &mut self.indices).is_err();
        self.batch.clear();
    }

    /// The different names, and the index of each one that was pushed.
    pub fn finish(mut self) -> Result<(Interner, Vec<u32>), NoRoom> {
        self.flush();
        if self.is_out_of_room { Err(NoRoom) } else { Ok((self.names, self.indices)) }
    }
}

/// The first two places of the first name that comes again, given the indices of a column.
pub fn first_repeat(indices: &[u32]) -> Option<[usize; 2]> {
    let again = (0..indices.len()).find(|&place| place != indices[place] as usize)?;
    Some([indices[again] as usize, again])
}

/// A short name itself, or the hash of a longer one. It spares the table most visits to the spellings.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Key(u64);

impl Key {
    const HASHED: u64 = 1 << 63;

    fn of(name: &str, hasher: &DefaultHashBuilder) -> Self {
        if name.len() < size_of::<u64>() {
            // The leading 1 marks the length.
            Self(name.bytes().fold(1, |key, byte| key << 8 | u64::from(byte)))
        } else {
            Self(hasher.hash_one(name) | Self::HASHED)
        }
    }

    fn is_exact(self) -> bool {
        self.0 & Self::HASHED == 0
    }
}

/// Names in one string, end to end.
#[derive(Debug, Default)]
pub struct Spellings {
    text: String,
    ends: Vec<usize>,
}

impl Spellings {
    #[inline]
    pub fn get(&self, node: u32) -> &str {
        let node = node as usize;
        let start = node.checked_sub(1).map_or(0, |previous| self.ends[previous]);
        &self.text[start..self.ends[node]]
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &str> {
        (0..self.len() as u32).map(|index| self.get(index))
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn clear(&mut self) {
        self.text.clear();
        self.ends.clear();
    }

    /// Appends a name, and gives its index.
    pub fn push(&mut self, name: &str) -> u32 {
        self.text.push_str(name);
        self.ends.push(self.text.len());
        self.ends.len() as u32 - 1
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbered_nodes_run_from_one_and_serialise_as_strings() {
        let names = Names::numbered(7);
        let found = ["0", "1", "007", "8", "x", ""].map(|name| names.find(name));
        assert_eq!(found, [None, Some(0), Some(6), None, None, None]);
        assert_eq!(serde_json::to_string(&names.name(6)).unwrap(), "\"7\"");
    }

    #[test]
    fn interned_names_come_back_as_typed() {
        let typed = ["007", "7", "Zoë", "zoë", "a rather long name", "a rather long name too"];
        let mut interner = Interner::default();
        let (mut batch, mut nodes) = (Spellings::default(), Vec::new());
        for name in typed.iter().chain(&typed) {
            batch.push(name);
        }
        interner.intern(&batch, &mut nodes).unwrap();
        assert_eq!(nodes, [0, 1, 2, 3, 4, 5].repeat(2));
        let names = Names::from(interner);
        for (node, name) in (0..).zip(typed) {
            assert_eq!(names.find(name), Some(node));
            assert_eq!(serde_json::to_value(names.name(node)).unwrap(), name);
        }
        assert_eq!((names.len(), names.find("07")), (6, None));
    }
}
