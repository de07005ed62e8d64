use std::fs;
use std::io::{self, Read, Write};

use tempfile::{NamedTempFile, tempdir};

use crate::*;

#[test]
fn a_missing_file_or_a_folder_is_named_and_escaped() {
    let dir = tempdir().unwrap();
    let open = |path| Options::new().open(path, Source::bytes("b", ""));
    assert_fails(
        open(dir.path().join("no\x1b[2J\nfile")),
        ErrorKind::Read,
        &["no\\u{1b}[2J\\nfile: "],
    );
    assert!(open(dir.path().to_owned()).is_err());
}

#[test]
fn one_file_may_be_both_sides_and_must_not_change() {
    let mut file = NamedTempFile::new().unwrap();
    assert!(Options::new().open(file.path(), file.path()).unwrap().a().is_empty());
    file.write_all(b"abc").unwrap();
    let pair = Options::new().open(file.path(), file.path()).unwrap();
    assert_eq!(longest(&pair), (0, 0, 3));
    pair.check_unchanged().unwrap();
    file.write_all(b"d").unwrap();
    assert_eq!(pair.check_unchanged().unwrap_err().kind(), ErrorKind::Changed);
}

#[test]
fn standard_input_cannot_be_both_sides() {
    let result = Options::new().open(Source::argument("-"), Source::stdin());
    assert_fails(result, ErrorKind::Options, &["standard input"]);
}

#[cfg(target_os = "linux")]
#[test]
fn pipes_and_files_without_a_size_are_read() {
    use std::os::fd::AsRawFd;
    let (reader, mut writer) = io::pipe().unwrap();
    let path = format!("/dev/fd/{}", reader.as_raw_fd());
    assert_fails(Options::new().open(&path, &path), ErrorKind::Options, &["pipe"]);
    let producer = std::thread::spawn(move || writer.write_all(&[7; 300_000]).unwrap());
    let pair = Options::new().open(&path, "/proc/self/status").unwrap();
    producer.join().unwrap();
    assert_eq!((pair.a().len(), &content(pair.b(), 0, 5)[..]), (300_000, &b"Name:"[..]));
}

#[test]
fn only_large_inputs_need_the_temporary_folder_and_leave_it_empty() {
    let dir = tempdir().unwrap();
    let stream = |len| Source::reader("big", io::repeat(b'A').take(len));
    let unwritable = as_format(Format::Fasta).temp_dir(dir.path().join("missing"));
    assert_eq!(unwritable.open(stream(200_000), stream(1)).unwrap().a().len(), 200_000);
    let result = unwritable.open(stream(300_000), stream(1));
    assert_fails(result, ErrorKind::TempFile, &["big: ", "missing", "`Options::temp_dir`"]);
    let pair = unwritable.temp_dir(dir.path()).open(stream(300_000), stream(1)).unwrap();
    assert_eq!((pair.a().len(), fs::read_dir(&dir).unwrap().count()), (300_000, 0));
}

#[cfg(all(unix, target_pointer_width = "64"))]
#[test]
fn a_sparse_file_past_4_gib_is_mapped_unread() {
    use std::os::unix::fs::FileExt;
    let dir = tempdir().unwrap();
    let path = dir.path().join("sparse");
    fs::File::create(&path).unwrap().write_all_at(b"tail", 5 << 30).unwrap();
    let pair = Options::new().temp_dir(dir.path().join("missing")).open(&path, &path).unwrap();
    assert_eq!(content(pair.b(), 5 << 30, 4), b"tail");
}

#[cfg(target_os = "linux")]
#[test]
fn two_pipes_may_be_fed_in_turns() {
    use std::os::fd::AsRawFd;
    let [(a, mut to_a), (b, mut to_b)] = [(); 2].map(|()| io::pipe().unwrap());
    let tee = move || {
        (0..100).for_each(|_| {
            [&mut to_a, &mut to_b].into_iter().for_each(|pipe| pipe.write_all(&[7; 4096]).unwrap())
        })
    };
    let producer = std::thread::spawn(tee);
    let [path_a, path_b] = [&a, &b].map(|pipe| format!("/dev/fd/{}", pipe.as_raw_fd()));
    let pair = Options::new().open(path_a, path_b).unwrap();
    producer.join().unwrap();
    assert_eq!([pair.a().len(), pair.b().len()], [409_600; 2]);
}
