//! The man page and the completions.

use std::io;
use std::process::Command;

use crate::support::{Folder, Run};
use crate::usage::SUBCOMMANDS;

/// The long flags that the help of a subcommand lists, without their dashes.
fn flags(folder: &Folder, subcommand: &str) -> Vec<String> {
    let help = folder.text(&format!("{subcommand} --help"));
    let flags = help.lines().filter_map(|line| line.strip_prefix("      --")?.split(' ').next());
    flags.map(String::from).collect()
}

#[test]
fn the_manual_has_every_subcommand_with_its_flags_and_examples() {
    let folder = Folder::new("");
    let page = folder.text("manual").replace(r"\-", "-");
    assert!(page.contains(concat!(".TH SECATEUR 1 \"\" \"secateur ", env!("CARGO_PKG_VERSION"))), "{page}");
    let headings: Vec<_> = page.lines().filter_map(|line| line.strip_prefix(".SH ")).collect();
    let expected =
        r#"NAME SYNOPSIS DESCRIPTION NOTATION SUBCOMMANDS OPTIONS "EXIT STATUS" EXAMPLES "SEE ALSO""#;
    assert_eq!(headings.join(" "), expected);
    for name in SUBCOMMANDS {
        let part = page.split("\n.SS ").find(|part| part.starts_with(&format!("{name}\n"))).unwrap();
        assert!(part.contains(&format!(r"\fBsecateur {name} ")), "{part}");
        let flags = flags(&folder, name);
        assert!(flags.contains(&"draw".into()));
        for flag in flags {
            assert!(part.contains(&format!("--{flag}")), "{name} --{flag}");
            assert!(page.contains(&format!(".TP\n\\fB--{flag}\\fR")), "--{flag}");
        }
    }
    assert!((0..=3).all(|status| page.contains(&format!(".TP\n\\fB{status}\\fR\n"))));
}

#[test]
fn each_shell_is_told_all_flags() {
    let folder = Folder::new("");
    let flags = SUBCOMMANDS.map(|name| flags(&folder, name)).concat();
    for (shell, prefix) in [("bash", "--"), ("zsh", "--"), ("fish", "-l ")] {
        let script = folder.text(&format!("completions {shell}"));
        flags.iter().for_each(|flag| assert!(script.contains(&format!("{prefix}{flag}")), "{shell} {flag}"));
    }
    assert_eq!(folder.run("completions cmd").exit, 2);
}

#[cfg(target_os = "linux")]
#[test]
fn bash_completes_subcommands_flags_and_files() {
    let folder = Folder::new("").with("roads.csv", "");
    let script = folder.text("completions bash");
    let folder = folder.with("script", script);
    // Where nothing is offered, bash offers files itself.
    for (words, offered) in [
        ("secateur sp", "spanning-tree"),
        ("secateur spanning-tree --max-d", "--max-degree"),
        ("secateur tour ''", ""),
        ("secateur tour g --format ts", "tsplib"),
        ("secateur tree g --degrees ro", "roads.csv"),
        ("secateur alldiff g --m", "--memory"),
        ("secateur completions z", "zsh"),
    ] {
        let script = format!(
            r#". ./script; COMP_WORDS=({words}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1))
            _secateur secateur "${{COMP_WORDS[-1]}}" "${{COMP_WORDS[-2]}}"; echo "${{COMPREPLY[@]}}""#
        );
        let output = Command::new("bash").args(["-c", &script]).current_dir(folder.path()).output().unwrap();
        assert_eq!(String::from_utf8(output.stdout).unwrap().trim(), offered, "{words}");
    }
}

#[test]
fn a_closed_pipe_is_quiet() {
    let folder = Folder::new("");
    for line in ["manual", "completions bash", "completions zsh", "completions fish"] {
        let (_, writer) = io::pipe().unwrap();
        let run = Run::finish(folder.command(line).stdout(writer).spawn().unwrap());
        assert!(run.exit <= 1 && run.stderr.is_empty(), "{run:?}");
    }
}
