use super::*;
use crate::read::testing::{fails, text};

/// The lessons, each as `teacher>class`.
fn show(body: &str, layout: Option<Layout>) -> Result<String, InputError> {
    let Lessons { names, ends, .. } = parse(&text(body), layout)?;
    let name = |side: usize, lesson: usize| names[side].spellings().get(ends[side][lesson]);
    let lessons: Vec<_> = (0..ends[0].len()).map(|at| format!("{}>{}", name(0, at), name(1, at))).collect();
    Ok(lessons.join(" "))
}

#[test]
fn many_spellings_give_the_same_lessons() {
    for body in [
        "Ann,a,2\nBo,b,1",
        "Ann a 1\nAnn a 1\nAnn b 0\nBo b 1.0",
        ",Ann,a,2,\n,Bo,b,1,",
        "Hours;Class;Subject;Teacher\n2;a;art;Ann\n1;b;Latin;Bo",
        ",teacher,class,hours\n0,Ann,a,2\n1,Bo,b,1",
        ",a,b\nAnn,2,\nBo,,1",
        "\ta\tb\nAnn\t2\t\nBo\t0\t1",
        "Teacher,a,b\nAnn,2,0\nBo,0,1",
        "teacher \\ class;a;b\nAnn;2;0\nBo;0;1",
        ",,a,,b,\n,Ann,2,,0,\n,Bo,0,,1,",
        "    a b\nAnn 2 0\nBo  0 1",
        "Teacher,Notes,a,b,Remarks\nAnn,,2,0,part time\nBo,3,0,1,",
        "Teacher,Class,Hours,Co-teacher\nAnn,a,2,\nBo,b,1,",
        "Lehrer,a,b,c\nAnn,2,,\nBo,,1,",
    ] {
        assert_eq!(show(body, None).as_deref(), Ok("Ann>a Ann>a Bo>b"), "{body}");
    }
}

#[test]
fn classes_may_be_numbers() {
    for body in [
        "teacher,class,hours\nAnn,7,1\nBo,8,1",
        "Ann,7,1\nBo,8,1\nAnn,8,0",
        "teacher,7,8\nAnn,1,0\nBo,0,1",
        ",7,8\nAnn,1,0\nBo,0,1",
        "    7 8\nAnn 1 0\nBo  0 1",
    ] {
        assert_eq!(show(body, None).as_deref(), Ok("Ann>7 Bo>8"), "{body}");
    }
    assert_eq!(show("teacher,7,8\n1,0,1", None).unwrap(), "1>8");
}

#[test]
fn a_bare_matrix_gets_names() {
    assert_eq!(show("1 0 0 0\n0 0 2 1", None).unwrap(), "x1>y1 x2>y3 x2>y3 x2>y4");
    assert_eq!(show("1,,,\n,,,1", None).unwrap(), "x1>y1 x2>y4");
}

#[test]
fn a_format_settles_a_doubt() {
    for (body, doubt, rows, matrix) in [
        ("1,0,1\n0,1,0", "f:1: `1,0,1` could be a teacher", "1>0", "x1>y1 x1>y3 x2>y2"),
        ("Ann,7,1\nBo,0,1", "f:1: `Ann,7,1` could start rows", "Ann>7 Bo>0", "Bo>1"),
    ] {
        fails(show(body, None), doubt);
        assert_eq!(show(body, Some(Layout::Rows)).unwrap(), rows);
        assert_eq!(show(body, Some(Layout::Matrix)).unwrap(), matrix);
    }
}

#[test]
fn what_could_be_misread_is_refused() {
    for (body, start) in [
        ("Lehrer,Klasse,Stunden\nAnn,7,4", "f:1: `Lehrer,Klasse,Stunden` could start rows"),
        ("teacher,class,load\nAnn,7,4", "f:1: the number of hours `load` is not a number"),
        ("teacher,class\nAnn,7", "f:1: `teacher,class` has 2 cells"),
        ("Ann,1,2,0\nBo,0,1,1", "f:1: `Ann,1,2,0` may or may not"),
        ("a,b,c,d\n1,2,0,0\n2,1,1,0", "f:1: `a,b,c,d` may or may not"),
        (",7,8\n,1,1", "f:1: `,7,8` could be classes or hours, beside an empty column"),
        (",2,1\n1,1,1", "f:1: `,2,1` could be classes or hours"),
        ("1,0,1,1\n2,1,0,0\n3,1,1,0", "f:1: `1,0,1,1` starts a table of numbers"),
        ("0,7,8,9\n1,1,0,0\n2,1,1,0", "f:1: `0,7,8,9` starts a table of numbers"),
        ("class,Ann,Bo,Cy\na,1,2,3", "f:1: `class,Ann,Bo,Cy` could have the classes down"),
        (",a,b,Total\nAnn,1,2,3", "f: `Total` could be a class or a total"),
        (",a,b\nAnn,1,2\nSum,1,2", "f:3: `Sum` could be a teacher or a total"),
    ] {
        fails(show(body, None), start);
    }
}

#[test]
fn names_the_line_and_the_cause() {
    for (body, start) in [
        ("Ann,a,\nBo,b,1", "f:1: `Ann,a` has 2 cells"),
        ("Ann,a,1\nBo,b,-1", "f:2: the number of hours is -1"),
        ("Ann,a,1\nBo,b,1.5", "f:2: the number of hours `1.5` is not a whole number"),
        ("Ann,a,1\nBo,b,", "f:2: the number of hours is missing"),
        ("Ann,a,1\nBo,b,10000000", "f:2: with these 10000000, the lessons are more than the limit"),
        (",a,b\nAnn,1,9223372036854775807", "f:2: with these 9223372036854775807"),
        (",a,b\nAnn,1,x", "f:2: the number of hours `x` is not a number"),
        (",a,b\nAnn,1", "f:2: this row has 2 cells but needs 3"),
        (",a,b\nAnn,1,2,3", "f:2: column 4 holds `3` but has no class on line 1"),
        (",a,a\nAnn,1,2", "f:1: the class `a` heads two columns"),
        (",a,b\nAnn,1,2\nAnn,1,2", "f:3: the teacher `Ann` is also on line 2"),
        ("teacher,a,b", "f: there are classes but no teacher"),
        ("1 0 0 1\n1 1 1", "f:2: this row has 3 cells but needs 4"),
    ] {
        fails(show(body, None), start);
    }
}

#[test]
fn headings_are_known_by_their_words() {
    for header in [
        "Teacher,Year group,Lessons per week",
        "Teacher,Year,Periods per week",
        "Teacher,Klasse,Contact hours",
        "TeacherCode,YearGroup,Total hours",
    ] {
        assert_eq!(show(&format!("{header}\nAda,7,2\nBram,8,1"), None).unwrap(), "Ada>7 Ada>7 Bram>8");
    }
    assert_eq!(show("Class,Teacher,Periods per week\n7,Ada,1", None).unwrap(), "Ada>7");
}

#[test]
fn a_name_may_hold_the_word_of_a_heading() {
    for [one, other] in [["Class (A)", "Class (B)"], ["Year 7", "Year 8"], ["=SUM(A1)", "'=SUM(A1)"]] {
        let body = format!("Teacher,{one},{other}\n=SUM(A1),1,0\nSumner,0,1");
        assert_eq!(show(&body, None).unwrap(), format!("=SUM(A1)>{one} Sumner>{other}"));
    }
}

#[test]
fn what_is_no_teacher_or_class_is_refused() {
    for (body, start) in [
        ("Name,7a,7b,8a,Total hours\nAda,1,1,0,2", "f: `Total hours` could be a class or a total"),
        (",7a,7b,Total per week\nAda,1,1,2", "f: `Total per week` could be a class or a total"),
        (",7a,7b,Summe\nAda,1,1,2", "f: `Summe` could be a class or a total"),
        (",7a,7b\nAda,1,1\nTotal lessons,1,1", "f:3: `Total lessons` could be a teacher or a total"),
        ("Teacher,7a,Total hours\nAda,1,1", "f:1: the number of hours `Total hours` is not a number"),
        (
            "Class/Teacher,Ada,Bram,Cy\n7a,1,1,0",
            "f:1: `Class/Teacher,Ada,Bram,Cy` could have the classes down",
        ),
        ("Year group,Ada,Bram,Cy\n7a,1,1,0", "f:1: `Year group,Ada,Bram,Cy` could have the classes down"),
        ("Teacher,Room,7a,7b\nAda,3,1,1", "f:1: `Room` seems to head something other"),
        ("Teacher,7a,7b,Staff ID\nAda,3,1,1", "f:1: `Staff ID` seems to head something other"),
        ("Teacher,7a,7b,Contract hours\nAda,3,1,9", "f:1: `Contract hours` seems to head something other"),
        ("Ada,7a,2,1\nBram,8,1,1", "f:1: `Ada,7a,2,1` may or may not"),
        ("Ada,7a,1\n#N/A,7b,2", "f:2: `#N/A` is a spreadsheet's error value"),
        ("Ada,7a,1\nBram,#REF!,2", "f:2: the class `#REF!` is a spreadsheet's error value"),
        (
            "Teacher,Grade,Section,Hours\nAda,7,a,1",
            "f:1: `Grade` and `Section` could both be the column `class`",
        ),
        (
            "Teacher ID,Teacher name,Class,Hours\n1,Ada,7a,1",
            "f:1: `Teacher ID` and `Teacher name` could both",
        ),
    ] {
        fails(show(body, None), start);
    }
}

#[test]
fn a_name_that_may_stand_for_others_is_refused() {
    for (body, start) in [
        (",a,b,c\nA,1,1,2\nB,1,0,1\nC,0,3,3", "f: `c` could be a class or a total"),
        (",a,b,c\nA,1,1,0\nB,1,0,3\nC,2,1,3", "f:4: `C` could be a teacher or a total"),
        (",7a,7b,Beide\nA,1,1,2\nB,1,0,1", "f: `Beide` could be a class or a total"),
        (",7a,7b,Deputat\nA,1,1,25\nB,1,0,20", "f: `Deputat` could be a class or a total"),
        ("Teacher,Class,Hours,Co-teacher\nAda,7a,2,Bram", "f:2: `Bram` is under `Co-teacher`"),
        (",Beide,7a,7b\nA,2,1,1\nB,1,0,1", "f: `Beide` could be a class or a total"),
        ("Ada L,a,1\nAda \u{a0}L,b,1", "f: `Ada L` and `Ada \u{a0}L` could be one name or two teachers"),
        ("Ada,7a,1\nBram,7a/b,1", "f:2: `7a/b` could be one class or several"),
        ("Ada,7a,1\nAda,7b,1\nBram,7a 7b,1", "f:3: `7a 7b` could be one class or several"),
        ("Ada,7a,1\nAda and Bram,7b,1", "f:2: `Ada and Bram` could be one teacher or several"),
    ] {
        fails(show(body, None), start);
    }
    for body in
        [",a,b,c\nA,1,1,2\nB,1,0,1", ",a,b\nA,1,1\nB,2,2\nC,1,1", "\"Li, Ada\",7,1\n\"Li, Bo\",Year 7,1"]
    {
        assert!(show(body, None).is_ok(), "{body}");
    }
}
