//! Prints the stretches of two pages that repeat earlier text.

use std::ops::ControlFlow;

use lcs_windows::{Copies, Documents, Finder, Settings};

fn main() {
    let pages = ["Home. All rights reserved.", "All rights reserved. Contact."];
    let documents: Documents<u8> = pages.map(str::as_bytes).into_iter().collect();
    let no_reference = Documents::new();
    let settings = Settings { budget: 1 << 20, min_length: 10, ..Settings::default() };
    let finder = Finder::new(settings, &no_reference, &documents);
    let result = finder.stretches(Copies::Earlier, &mut |stretch| {
        println!("{:?}", &pages[stretch.at.document][stretch.at.start..][..stretch.len]);
        ControlFlow::Continue(())
    });
    println!("{result:?}: {} symbols are covered", finder.totals().covered);
}
