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
        (",a,b,Total\nAnn,1,2,3", "f:1: the class `Total` seems to hold sums"),
        (",a,b\nAnn,1,2\nSum,1,2", "f:3: the teacher `Sum` seems to hold sums"),
    ] {
        fails(show(body, None), start);
    }
}

#[test]
fn names_the_line_and_the_cause() {
    for (body, start) in [
        ("Ann,a,\nBo,b,1", "f:1: `Ann,a` has 2 cells"),
        ("Ann,a,1\nBo,b,-1", "f:2: the number of hours is -1"),
        ("Ann,a,1\nBo,b,1.5", "f:2: `1.5` hours are not whole lessons"),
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
