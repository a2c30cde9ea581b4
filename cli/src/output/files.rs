//! The files that a command writes beside its answer.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::{fs, io};

use clap::ArgMatches;
use same_file::Handle;

use crate::draw;
use crate::read::{InputError, file_and_sheet};
use crate::warn::warn;

/// The flags that name a file to write.
const OUTPUTS: [&str; 2] = ["csv", "draw"];
/// So many links in a row are taken for a cycle.
const MOST_LINKS: usize = 40;

/// What tells files apart, by whatever name or link.
#[derive(PartialEq)]
enum Identity {
    Existing(Handle),
    Future(PathBuf),
}

impl Identity {
    /// None for a device or a pipe: nothing there is lost, and opening it could wait for ever.
    fn of(path: &Path) -> Option<Self> {
        if path.exists() {
            return path.is_file().then(|| Handle::from_path(path).ok().map(Self::Existing))?;
        }
        let follow = |path: &PathBuf| Some(path.parent()?.join(fs::read_link(path).ok()?));
        let path = std::iter::successors(std::path::absolute(path).ok(), follow).take(MOST_LINKS).last()?;
        Some(Self::Future(path.parent()?.canonicalize().ok()?.join(path.file_name()?)))
    }
}

/// Refuses to write over an input or another output. Then empties the outputs that hold an older answer, which must not
/// outlast this run however it ends. `command` is the subcommand that `given` matches.
pub fn prepare(command: &clap::Command, given: &ArgMatches) -> Result<(), InputError> {
    let values = |id: &str| given.try_get_raw(id).ok().flatten().into_iter().flatten().map(Path::new);
    let outputs: Vec<_> = OUTPUTS.iter().flat_map(|&id| values(id).map(move |path| (id, path))).collect();
    if outputs.is_empty() {
        return Ok(());
    }
    let mut taken = vec![(Handle::stdout().ok().map(Identity::Existing), "standard output".to_owned())];
    for flag in command.get_arguments().filter(|flag| !OUTPUTS.contains(&flag.get_id().as_str())) {
        let inputs = values(flag.get_id().as_str()).filter_map(|value| match flag.get_value_names()? {
            [name] if name == "FILE" => Some(value),
            [name] if name == "LIST" => value.to_str()?.strip_prefix('@').map(Path::new),
            _ => None,
        });
        for path in inputs {
            let is_piped = path.as_os_str() == "-";
            let input = if is_piped {
                Handle::stdin().ok().map(Identity::Existing)
            } else {
                Identity::of(file_and_sheet(path).0)
            };
            taken.push((input, "an input".into()));
        }
    }
    for &(id, path) in &outputs {
        let refuse = |cause: String| Err(InputError::new(&format!("--{id}"), cause));
        if path.as_os_str() == "-" {
            return refuse("standard output has the answer; name a file".into());
        }
        let output = Identity::of(path);
        if let Some((_, role)) = taken.iter().find(|(other, _)| output.is_some() && *other == output) {
            return refuse(format!(
                "{} is also {role}, and would be lost; name another file",
                path.display()
            ));
        }
        taken.push((output, format!("the file of --{id}")));
    }
    // A file that cannot be emptied cannot be written either, which the answer will report.
    outputs.iter().filter(|(_, path)| holds_an_answer(path)).for_each(|(_, path)| drop(File::create(path)));
    Ok(())
}

/// Whether this program wrote the file. Any other may have been named by mistake, and is kept until there is an answer.
fn holds_an_answer(path: &Path) -> bool {
    let mut start = Vec::new();
    let is_read =
        path.is_file() && File::open(path).and_then(|file| file.take(512).read_to_end(&mut start)).is_ok();
    let start = String::from_utf8_lossy(&start);
    is_read && (super::sheet::is_own(&start) || draw::is_own(&start))
}

/// Empties an output for which there is no answer, if it exists. False if that failed.
pub fn empty(path: &Path) -> bool {
    !path.is_file() || is_saved(path, fs::write(path, ""))
}

/// Warns if writing has failed, and returns whether it went well.
pub fn is_saved(path: &Path, written: io::Result<()>) -> bool {
    written
        .inspect_err(|error| warn(format_args!("{} could not be written: {error}", path.display())))
        .is_ok()
}
