//! `fzn-secateur` on FlatZinc as MiniZinc writes it. `check/minizinc.py` compares the constraints with their decompositions.

use std::path::Path;
use std::process::Command;

/// What it prints, on the standard output if it succeeds.
fn run(name: &str, model: &str, flags: &str) -> Result<String, String> {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    std::fs::write(&path, model).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_fzn-secateur"));
    let done = command.args(flags.split_whitespace()).arg(path).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    if done.status.success() { Ok(text(done.stdout)) } else { Err(text(done.stderr)) }
}

/// The values of `x` in turn, and the last line.
fn values(output: Result<String, String>) -> (Vec<i64>, String) {
    let output = output.unwrap();
    let values = output.lines().filter_map(|line| line.strip_prefix("x = ")?.strip_suffix(';')?.parse().ok());
    (values.collect(), output.lines().last().unwrap().into())
}

fn searched(rule: &str, goal: &str) -> String {
    format!(
        "var {{1,2,4,7,9}}: x:: output_var;\nsolve :: int_search([x],input_order,{rule},complete) {goal};\n"
    )
}

const MORE: &str = "----------";
const COMPLETE: &str = "==========";

#[test]
fn the_flags_say_which_solutions_are_printed() {
    for (goal, flags, expected, last) in [
        ("satisfy", "", &[1][..], MORE),
        ("satisfy", "-n 2", &[1, 2], MORE),
        ("satisfy", "-a -p 2", &[1, 2, 4, 7, 9], COMPLETE),
        ("maximize x", "", &[9], COMPLETE),
        ("maximize x", "-f -p 2 -r -3", &[9], COMPLETE),
        ("maximize x", "-i", &[1, 2, 4, 7, 9], COMPLETE),
        ("maximize x", "-n 3", &[1, 2, 4], MORE),
    ] {
        let output = run("flags.fzn", &searched("indomain_min", goal), flags);
        assert_eq!(values(output), (expected.into(), last.into()), "{goal} {flags}");
    }
}

#[test]
fn the_annotations_order_the_values() {
    for (rule, expected) in [
        ("indomain_max", [9, 7, 4, 2, 1]),
        ("indomain_median", [4, 2, 7, 1, 9]),
        ("indomain_split", [1, 2, 4, 7, 9]),
        ("indomain_reverse_split", [9, 7, 4, 2, 1]),
    ] {
        assert_eq!(values(run("rules.fzn", &searched(rule, "satisfy"), "-a")).0, expected, "{rule}");
    }
}

#[test]
fn no_solution_and_no_time_are_two_answers() {
    let pigeons = |holes: u32| {
        let variables = (0..=holes).map(|pigeon| format!("var 1..{holes}: p{pigeon};\n"));
        let pairs = (0..=holes).flat_map(|a| (0..a).map(move |b| format!("constraint int_ne(p{a},p{b});\n")));
        String::from_iter(variables.chain(pairs)) + "solve satisfy;\n"
    };
    assert_eq!(run("pigeons.fzn", &pigeons(3), "").unwrap(), "=====UNSATISFIABLE=====\n");
    assert_eq!(run("pigeons.fzn", &pigeons(30), "-t 20").unwrap(), "=====UNKNOWN=====\n");
}

#[test]
fn an_integer_without_a_domain_is_printed_so_that_minizinc_reads_it() {
    let model = |goal| format!("var int: x:: output_var;\nsolve {goal};\n");
    assert_eq!(values(run("free.fzn", &model("satisfy"), "")), (vec![0], MORE.into()));
    assert_eq!(values(run("free.fzn", &model("minimize x"), "")), (vec![-i64::MAX + 1], MORE.into()));
}

#[test]
fn arrays_keep_their_shapes_and_declarations_their_values() {
    let model = "int: k = 3;\nvar bool: b = true;\nvar 0..9: n = 4;\n\
        array [1..2] of var bool: bs:: output_array([0..0,2..3]) = [b,false];\n\
        array [1..1] of var int: ns:: output_array([1..1]) = [n];\nsolve minimize\nk ; % a constant\n";
    let expected =
        "bs = array2d(0..0, 2..3, [true, false]);\nns = array1d(1..1, [4]);\n----------\n==========\n";
    assert_eq!(run("shapes.fzn", model, "").unwrap(), expected);
}

#[test]
fn strings_and_comments_may_hold_anything() {
    let model = r#"% a ; "comment
        var 1..3: x:: output_var:: mzn_path("a=1;b");
        constraint int_le(2,x):: mzn_constraint_name("100% \"sure\"; \\");
        solve minimize x; % the end"#;
    assert_eq!(values(run("strings.fzn", model, "")), (vec![2], COMPLETE.into()));
}

#[test]
fn the_empty_subcircuit_is_one_solution() {
    let model =
        "var 1..2: x:: output_var;\nvar 1..2: y;\nconstraint secateur_subcircuit([x,y],1);\nsolve satisfy;";
    let (mut found, last) = values(run("subcircuit.fzn", model, "-a"));
    found.sort();
    assert_eq!((found, last), (vec![1, 2], COMPLETE.into()));
}

#[test]
fn a_domain_that_presolve_empties_ends_the_search() {
    let model = "var int: x:: output_var;\nvar 1..2: y;\nvar int: z;\n\
        constraint secateur_table([y],[3]);\nconstraint int_pow(x,y,z);\nsolve satisfy;";
    assert_eq!(run("empty.fzn", model, "").unwrap(), "=====UNSATISFIABLE=====\n");
}

#[test]
fn json_is_read_too() {
    let model = r#"{"variables": {"x": {"type": "int", "domain": [[1, 9]]}}, "arrays": {}, "output": ["x"],
        "constraints": [{"id": "int_times", "args": ["x", "x", 49]}], "solve": {"method": "satisfy"}, "version": "1.0"}"#;
    assert_eq!(values(run("model.json", model, "-a")), (vec![7], COMPLETE.into()));
}

#[test]
fn what_it_cannot_solve_is_refused_with_the_cause() {
    for (model, flags, cause) in [
        ("var 0.0..1.0: x;\nsolve satisfy;", "", "float"),
        ("var 0.0..0.0: x;\narray [1..1] of var float: a = [x];\nsolve satisfy;", "", "float"),
        ("var set of 1..3: x;\nsolve satisfy;", "", "is a set"),
        ("var 1..3: x;\nconstraint unheard_of(x);\nsolve satisfy;", "", "`unheard_of`"),
        ("var 1..3: x;\nconstraint int_lin_le([1,2],[x],0);\nsolve satisfy;", "", "differ in length"),
        (
            "var 1..3: x;\nconstraint secateur_circuit([x,x],9223372036854775807);\nsolve satisfy;",
            "",
            "62 bits",
        ),
        ("var 1..3: x;\nconstraint", "", "no FlatZinc"),
        ("var 1..3: floating;\nconstraint", "", "no FlatZinc"),
        ("solve satisfy;", "--set no.such=1", "unknown key"),
    ] {
        let message = run("refused.fzn", model, flags).unwrap_err();
        assert!(message.contains(cause), "{message}");
    }
}
