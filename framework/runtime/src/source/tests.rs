use super::*;

fn decode(bytes: &[u8]) -> Result<Source, String> {
    Source::from_bytes("a.txt", bytes.to_vec()).map_err(|error| error.to_string())
}

#[test]
fn every_saved_form_gives_the_same_text_and_its_own_bytes_back() {
    let forms: [&[u8]; 8] = [
        "é\nb\n".as_bytes(),
        "\u{feff}é\nb\n".as_bytes(),
        "é\r\nb\r\n".as_bytes(),
        "é\rb\r".as_bytes(),
        b"\xe9\r\nb\r\n\x1a",
        b"\xff\xfe\xe9\0\r\0\n\0b\0\r\0\n\0",
        b"\xfe\xff\0\xe9\0\n\0b\0\n",
        "é\nb\n\x1a\x1a".as_bytes(),
    ];
    for bytes in forms {
        let source = decode(bytes).unwrap();
        assert_eq!(source.text(), "é\nb\n");
        assert_eq!(source.position(2), Position { line: 1, column: 2 });
        assert_eq!(source.position(3), Position { line: 2, column: 1 });
        assert_eq!(source.encode(source.text()).unwrap(), bytes);
        assert_eq!(source.encode_edited(&[]).unwrap(), bytes);
    }
}

#[test]
fn an_edit_leaves_mixed_line_ends_alone() {
    let source = decode(b"a\r\nb\nc\r\nd\r").unwrap();
    let edit = Edit { span: Span::new(FileId::MAIN, 4..5), text: "x\ny".into() };
    assert_eq!(source.encode_edited(&[edit]).unwrap(), b"a\r\nb\nx\r\ny\r\nd\r");
}

#[test]
fn every_byte_of_windows_1252_comes_back() {
    let bytes: Vec<u8> = (1..=255).collect();
    assert_eq!(decode(&bytes).unwrap().encode_edited(&[]).unwrap(), bytes);
}

#[test]
fn a_character_outside_the_encoding_is_refused() {
    let error = decode(b"\xe9").unwrap().encode("≤").unwrap_err();
    assert_eq!(error.to_string(), "`≤` does not exist in Windows-1252, the file's encoding");
}

#[test]
fn columns_stay_right_on_a_long_line() {
    let source = Source::new("a.txt", format!("x\n{}", "é".repeat(1000)));
    assert_eq!(source.position(2 + 1400), Position { line: 2, column: 701 });
    assert_eq!(source.position_in(ColumnUnit::Bytes, 2 + 1400).column, 1401);
}

#[test]
fn what_is_not_text_is_refused_in_one_line() {
    assert!(decode(b"\x7fELF\0\0").unwrap_err().contains("binary"));
    assert!(decode(b"a\0 \0=\0 \0b\0").unwrap_err().contains("binary"));
    assert!(decode(b"const terminator = '\0';\n").is_ok());
    assert!(decode(b"\xff\xfea\0b").unwrap_err().contains("UTF-16LE, but byte 4"));
    assert!(decode(b"\xef\xbb\xbfa\xe9").unwrap_err().contains("UTF-8, but byte 4"));
    let missing = Source::read("no/such.txt").unwrap_err().to_string();
    assert_eq!(missing, "cannot read no/such.txt: there is no such file");
}
