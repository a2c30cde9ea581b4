use crate::read::InputError;
use crate::read::testing::*;

#[test]
fn a_title_is_passed_over_whatever_separates_its_words() {
    let titles =
        ["Roads", "Roads of 2024", "Roads, March 2024", "Roads;;\n;;\n\nby Zoë;;", "\"Roads", "sep=;\nRoads"];
    for title in titles.into_iter().chain(["Van;Naar;Kosten"]) {
        assert_eq!(show(&format!("{title}\nfrom;to;cost\na;b;7\n")), "a>b:7", "{title}");
    }
    assert_eq!(show("Roads,\nfrom,to\na,b\n"), "a>b:1");
    assert_eq!(show("Roads\n,From,To,Cost\n0,a,b,7\n"), "a>b:7");
    assert_eq!(show("Our road network\nfrom to cost\na b 7\n"), "a>b:7");
    refused("Roads\n\nfrom,to,cost\na,b,x\n", "f:4: the weight `x`");
}

#[test]
fn what_could_be_a_row_is_not_dropped() {
    refused("Roads, March\nfrom,to\na,b\n", "f:1: `Roads,March` could be a title or a row, since line 2");
    refused("Roads\nc,d,1\nfrom,to,cost\na,b,7\n", "f:2: `c,d,1` could be a title or a row, since line 3");
    refused("a,b,1,\nfrom,to,cost,note\ng,a,9,toll\n", "f:1: `a,b,1` could be a title or a row");
    refused("a,b,1\nfrom;to;cost\nc;d;1\n", "f:1: `a,b,1` could be a title or a row");
    assert_eq!(show("source,a\nsource,target\na,target\n"), "source>a:1 source>target:1 a>target:1");
}

#[test]
fn a_comment_that_could_be_a_row_is_refused() {
    for body in [
        "a,#1,2\n#1,c,3",
        "a,# 1 Dock,2\n# 1 Dock,c,3",
        "a;b\n#1;c",
        "a b 2\n#c d 3",
        "#1,c,3\na,b,2",
        "from,to,cost\n#1,#2,5",
    ] {
        assert!(
            read_with(body, "").unwrap_err().to_string().contains("could be a comment or a row"),
            "{body}"
        );
    }
    for body in ["a,b,2\n# 1,c,3", "a b 2\n#see page two", "#van,naar,km\na,b,2", "a,b,2\n#,,\n#2024"] {
        assert_eq!(show(body), "a>b:2", "{body}");
    }
}

/// The weights of a column of cells, in a table with this separator.
fn column(separator: char, cells: &[&str]) -> Result<String, InputError> {
    let body: String = cells.iter().map(|cell| format!("a{separator}b{separator}\"{cell}\"\n")).collect();
    read_with(&body, "--format edges --header no").map(|graph| arcs_of(&graph).replace("a>b:", ""))
}

#[test]
fn a_column_tells_its_decimal_mark() {
    for (separator, cells, values) in [
        (',', &["1.234", "950"][..], "1.234 950"),
        (',', &["1,234", "2.5"], "1234 2.5"),
        (',', &["$1,234", "$1,000,000", "-$0.10"], "1234 1000000 -0.1"),
        (',', &["1,234", "0,5"], "1.234 0.5"),
        (';', &["1.234", "1.234,5"], "1234 1234.5"),
        (';', &["1.234", "0.125"], "1.234 0.125"),
        (';', &["1\u{a0}234,5 €", "7 €"], "1234.5 7"),
        (';', &["1'234.5", "\u{2212}1,5E+01", "１２"], "1234.5 -15 12"),
        (';', &["7", "-1.234", "-0,50"], "7 -1234 -0.5"),
        ('\t', &["1.234", "2.000"], "1.234 2"),
        (' ', &["12km", "1.000000000000000000e+01 km"], "12 10"),
    ] {
        assert_eq!(column(separator, cells).unwrap(), values);
    }
    for (separator, cells) in [
        (',', ["1,234", "950"]),
        (';', ["1,234", "2,000"]),
        ('\t', ["1.234", "950"]),
        (',', ["1.234", "2,5"]),
    ] {
        fails(
            column(separator, &cells),
            &format!("f:1: the weight `{}` may have a decimal mark or", cells[0]),
        );
    }
    for other in ["500 m", "500"] {
        fails(column(',', &["7 km", other]), &format!("f:2: the weight `{other}` may have another unit"));
    }
    for cell in ["1.2.3", "12,34.5", "1,234.5.6", "7k", "(7)", "0:45", "1 2"] {
        fails(column(',', &[cell]), &format!("f:1: the weight `{cell}` is not a number"));
    }
}
