//! The system's allocator, with huge pages for large blocks and a say in what a lack of memory does.
//!
//! On a large table, page faults cost as much as the algorithm does, and huge pages take most of
//! them away.

#![allow(unsafe_code, reason = "an allocator cannot be written without it")]

use std::alloc::{GlobalAlloc, Layout, System};

const HUGE_PAGE: usize = 2 << 20;

/// The allocator of a program that runs the command.
pub struct Allocator {
    /// Called when the system has no block to give. It must neither allocate nor unwind.
    pub on_failure: fn(),
}

impl Allocator {
    #[inline]
    fn checked(&self, block: *mut u8, size: usize) -> *mut u8 {
        if block.is_null() {
            (self.on_failure)();
        } else {
            advise(block, size);
        }
        block
    }
}

#[inline]
fn advise(block: *mut u8, size: usize) {
    if size >= 2 * HUGE_PAGE {
        // The advice covers the whole mapping, since advice on a part would split it and make it
        // costly to grow.
        const PAGE: usize = 4096;
        let before = block.addr() % PAGE;
        // SAFETY: this advice changes no byte and no permission, and the call fails harmlessly on a
        // bad range.
        unsafe {
            libc::madvise(
                block.wrapping_sub(before).cast(),
                size + before,
                libc::MADV_HUGEPAGE,
            )
        };
    }
}

/// Ends the command with a clear message.
pub fn out_of_memory() {
    let message = b"error: out of memory: this input needs more than the system's limit allows\n";
    // SAFETY: the pointer and the length are those of `message`, and neither call allocates.
    unsafe {
        libc::write(libc::STDERR_FILENO, message.as_ptr().cast(), message.len());
        libc::_exit(2)
    }
}

// SAFETY: each method passes its arguments to `System` unchanged, and returns the block that it
// gives.
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the same contract.
        self.checked(unsafe { System.alloc(layout) }, layout.size())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the same contract.
        self.checked(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller keeps the same contract.
        self.checked(unsafe { System.realloc(block, layout, size) }, size)
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller keeps the same contract.
        unsafe { System.dealloc(block, layout) }
    }
}
