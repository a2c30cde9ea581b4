//! Tables in `.xlsx` workbooks.

use std::io::{Cursor, Write};

use zip::write::{SimpleFileOptions, ZipWriter};

use crate::support::Folder;

/// A workbook with a sheet for each name and table. Cells are between commas, and `=` starts a formula without a value.
pub fn workbook(sheets: &[(&str, &str)]) -> Vec<u8> {
    const OFFICE: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    let mut add = |name: &str, content: String| {
        archive.start_file(name, SimpleFileOptions::default()).unwrap();
        archive.write_all(content.as_bytes()).unwrap();
    };
    let cell = |cell: &str| match cell {
        "" => "<c/>".into(),
        _ if cell.starts_with('=') => format!("<c><f>{}</f><v/></c>", &cell[1..]),
        "#N/A" => "<c t='e'><v>#N/A</v></c>".into(),
        _ if cell.parse::<f64>().is_ok() && !cell.starts_with("00") => format!("<c><v>{cell}</v></c>"),
        _ => format!("<c t='inlineStr'><is><t>{cell}</t></is></c>"),
    };
    let link = |id: &str, kind: &str, target: &str| {
        format!("<Relationship Id='{id}' Type='{OFFICE}/{kind}' Target='{target}'/>")
    };
    let (mut listed, mut links) = (String::new(), String::new());
    for (number, (name, table)) in (1..).zip(sheets) {
        let row = |line: &str| format!("<row>{}</row>", line.split(',').map(cell).collect::<String>());
        let rows: String = table.lines().map(row).collect();
        add(
            &format!("xl/worksheets/{number}.xml"),
            format!("<worksheet><sheetData>{rows}</sheetData></worksheet>"),
        );
        listed += &format!("<sheet name='{name}' sheetId='{number}' r:id='s{number}'/>");
        links += &link(&format!("s{number}"), "worksheet", &format!("worksheets/{number}.xml"));
    }
    add("xl/workbook.xml", format!("<workbook xmlns:r='{OFFICE}'><sheets>{listed}</sheets></workbook>"));
    add("xl/_rels/workbook.xml.rels", format!("<Relationships>{links}</Relationships>"));
    add(
        "_rels/.rels",
        format!("<Relationships>{}</Relationships>", link("w", "officeDocument", "xl/workbook.xml")),
    );
    archive.finish().unwrap().into_inner()
}

#[test]
fn a_sheet_is_chosen_by_name_if_there_are_several() {
    let roads = "from,to,km\na,b,0.30000000000000004\nb,#1,1.234\n#1,c,2\na,c,1";
    let folder = Folder::new(workbook(&[("Roads", roads), ("Empty", ""), ("Stops", "b\n#1")]));
    assert_eq!(folder.json("spanning-tree g")["objective"], 2.534);
    folder.refuses("steiner g --via @g", &["`Roads`, `Stops`", "FILE:NAME"]);
    Folder::new(workbook(&[("Old", roads), ("New", roads)])).refuses("tour g", &["`Old`, `New`", "--sheet"]);
    folder.refuses("spanning-tree g --sheet Ways", &["`Ways`", "`Roads`, `Stops`"]);
    let answer = folder.json("path g --sheet roads --from a --to c --via @g:Stops");
    assert_eq!((&answer["objective"], answer.get("precision")), (&3.534.into(), None));
    Folder::new(roads).refuses("tour g --sheet Roads", &["no .xlsx workbook"]);
}

#[test]
fn a_workbook_is_never_written_over() {
    let book = workbook(&[("Away", "name,hour\nAda,1")]);
    Folder::new("Ada,7a,1")
        .with("b", book)
        .refuses("timetable g --unavailable b:Away --csv b", &["is also an input"]);
}

#[test]
fn a_bad_workbook_is_refused_with_its_row() {
    let refuses = |table, parts| Folder::new(workbook(&[("S", table)])).refuses("tour g", parts);
    refuses("Roads\n\nfrom,to,km\na,b,#N/A", &["g:4:", "`#N/A`"]);
    refuses(",a,b\na,0,=1+1\nb,2,0", &["row 2, column 3 has no value"]);
    refuses("", &["empty"]);
    let whole = workbook(&[("S", "a,b")]);
    Folder::new(&whole[..whole.len() / 2]).refuses("tour g", &["no whole .xlsx workbook"]);
}
