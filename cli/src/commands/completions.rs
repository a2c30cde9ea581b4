//! `secateur completions`: a script that teaches a shell the subcommands and their flags.

use clap::{Args, ValueHint};
use clap_complete::Shell;

/// The script for bash would offer flags right after a subcommand. When it offers nothing, bash offers files.
const FILE_FIRST: &str = r#"    if [[ ${COMP_CWORD} -eq 2 && ${cur} != -* && ${prev} != help && ${prev} != completions ]] ; then
        return 0
    fi
"#;

/// Print the script that makes a shell complete this command
#[derive(Args)]
#[command(after_help = "\
Examples:
  For this session of bash:
    source <(secateur completions bash)
  For every session of fish:
    secateur completions fish > ~/.config/fish/completions/secateur.fish")]
pub struct Flags {
    /// The shell
    shell: Shell,
}

pub fn script(definition: clap::Command, flags: &Flags) -> Vec<u8> {
    let mut script = Vec::new();
    clap_complete::generate(flags.shell, &mut definition.mut_subcommands(offered), "secateur", &mut script);
    if flags.shell == Shell::Bash {
        let dispatch = "    case \"${cmd}\" in\n";
        script =
            String::from_utf8_lossy(&script).replacen(dispatch, &[FILE_FIRST, dispatch].concat(), 1).into();
    }
    script
}

/// A subcommand without the flags that it refuses, and with files offered only where it takes one.
fn offered(subcommand: clap::Command) -> clap::Command {
    let flags = subcommand.get_arguments().filter(|flag| !flag.is_hide_set()).cloned();
    let flags = flags.map(|flag| match flag.get_value_names() {
        Some([name]) if name == "FILE" => flag.value_hint(ValueHint::FilePath),
        _ if flag.get_action().takes_values() => flag.value_hint(ValueHint::Other),
        _ => flag,
    });
    let about = subcommand.get_about().cloned().unwrap_or_default();
    clap::Command::new(subcommand.get_name().to_owned()).about(about).args(flags)
}
