fn main() {
    relot::run_page();
}
