fn main() {
    relot::run_calendar_page();
}
