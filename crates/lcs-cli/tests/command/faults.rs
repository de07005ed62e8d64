//! File systems that lack features or fail, imitated by letting the kernel refuse system calls.
#![cfg(all(target_os = "linux", any(target_arch = "x86_64", target_arch = "aarch64")))]

use crate::scratch::{P, Ran, Scratch, U, jsonl};
use libc::{BPF_ABS, BPF_JEQ, BPF_JMP, BPF_LD, BPF_RET, BPF_W, c_int, c_long, sock_filter};
use std::os::unix::process::CommandExt;
use std::{fs, io, thread};

/// Runs `lcs` so that each of these system calls fails with its error.
#[allow(unsafe_code)]
fn failing(files: &Scratch, faults: &[(c_long, c_int)], arguments: &str) -> Ran {
    let step = |code: u32, k, jf| sock_filter { code: code as u16, jt: 0, jf, k };
    // The filter loads the number of the call, and compares it with each of ours.
    let mut filter = vec![step(BPF_LD | BPF_W | BPF_ABS, 0, 0)];
    for &(call, error) in faults {
        filter.push(step(BPF_JMP | BPF_JEQ, call as u32, 1));
        filter.push(step(BPF_RET, libc::SECCOMP_RET_ERRNO | error as u32, 0));
    }
    filter.push(step(BPF_RET, libc::SECCOMP_RET_ALLOW, 0));
    let install = move || {
        let program = libc::sock_fprog { len: filter.len() as u16, filter: filter.as_mut_ptr() };
        // SAFETY: the program points to the filter, which outlives both calls.
        let failed = unsafe {
            libc::prctl(libc::PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) != 0
                || libc::prctl(libc::PR_SET_SECCOMP, libc::SECCOMP_MODE_FILTER, &raw const program)
                    != 0
        };
        if failed { Err(io::Error::last_os_error()) } else { Ok(()) }
    };
    // SAFETY: between fork and exec, `install` only makes system calls.
    files.prepared(arguments, |command| _ = unsafe { command.pre_exec(install) })
}

/// As on some FUSE mounts.
const BARE: [(c_long, c_int); 4] = [
    (libc::SYS_flock, libc::ENOLCK),
    (libc::SYS_linkat, libc::EPERM),
    (libc::SYS_renameat2, libc::EINVAL),
    (libc::SYS_fdatasync, libc::EINVAL),
];

const DEDUP: &str = "dedup x.jsonl --min-length 50";

fn rows() -> Scratch {
    Scratch::new().with("x.jsonl", jsonl(&[P, U, P]))
}

#[test]
fn no_output_gets_its_name_before_it_is_synced() {
    for (flags, output) in [
        ("--output out", "out/x.jsonl"),
        ("--plot out/x.svg", "out/x.svg"),
        ("--work-dir out", "out/lock"),
    ] {
        let files = rows().with(output, "earlier");
        let ran = failing(&files, &[(libc::SYS_fdatasync, libc::EIO)], &format!("{DEDUP} {flags}"));
        assert!(ran.status == 2 && ran.stderr.contains("Input/output error"), "{ran:?}");
        assert_eq!((files.files_in("out").len(), files.read(output)), (1, "earlier".into()));
    }
}

#[test]
fn tasks_need_no_locks_links_or_conditional_renames() {
    let files = rows().with("work/.nfs000000000012d68700000001", "").with("out/x.jsonl", "earlier");
    let command = format!("{DEDUP} --work-dir work --shares 8");
    thread::scope(|scope| {
        for share in (0..8).chain(0..2) {
            let (files, task) = (&files, format!("{command} --round 0 --share {share}"));
            scope.spawn(move || failing(files, &BARE, &task).success());
        }
    });
    let ran = failing(&files, &BARE, &format!("{command} --output out --plot x.svg"));
    assert_eq!(ran.success(), files.lcs(DEDUP).success());
    assert_eq!((files.files_in("out").len(), files.read("out/x.jsonl")), (1, jsonl(&[P, U])));
}

#[test]
fn the_list_that_another_task_has_written_stays() {
    let (files, command) = (rows(), format!("{DEDUP} --work-dir work --round 0 --share 0"));
    let written = || fs::metadata(files.path("work/inputs")).unwrap().modified().unwrap();
    files.lcs(&command).success();
    let before = written();
    files.shell("rm work/manifest work/round-*; cp x.jsonl y.jsonl").success();
    failing(&files, &BARE, &command.replace("x.jsonl", "y.jsonl"))
        .assert_error(&["y.jsonl is new"]);
    failing(&files, &BARE, &command).success();
    assert_eq!(written(), before);
}
