//! Units of measure.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Size {
    Units(f64),
    Kg(f64),
    Metres(f64),
    SquareMetres(f64),
    Litres(f64),
    Minutes(f64),
    /// Weeks and months are no number of a machine's minutes, since it does not run all day.
    Days(f64),
    Share(f64),
    /// A box, a reel or the like, of a size that is not said.
    Pack,
    /// One that Relot cannot turn into any other.
    Other,
}

impl Size {
    pub const PIECE: Size = Size::Units(1.0);

    /// The same kind of unit, by its name and how many of that it is.
    pub fn in_base_unit(self) -> Option<(&'static str, f64)> {
        match self {
            Size::Units(count) => Some(("pieces", count)),
            Size::Kg(count) => Some(("kg", count)),
            Size::Metres(count) => Some(("m", count)),
            Size::SquareMetres(count) => Some(("m²", count)),
            Size::Litres(count) => Some(("l", count)),
            _ => None,
        }
    }

    pub fn times(self, count: f64) -> Self {
        match self {
            Size::Units(own) => Size::Units(own * count),
            Size::Kg(own) => Size::Kg(own * count),
            Size::Metres(own) => Size::Metres(own * count),
            Size::SquareMetres(own) => Size::SquareMetres(own * count),
            Size::Litres(own) => Size::Litres(own * count),
            Size::Days(own) => Size::Days(own * count),
            _ => Size::Other,
        }
    }
}

pub const FILLERS: &str = "in of the net ex excl excluding vat tax approx est estimated avg average calendar exw fob fca dap ddp cif e eq x";
pub const OCCASIONS: &str = "order orders delivery shipment truck load setup run batch lot changeover po";
const PACKS: &str = "pack packs pk pkg package box boxes bx bag bags carton cartons ctn case cases cs reel reels roll rolls tray drum";
const OTHERS: &str = "pallet pallets pair pairs shift shifts million mio";

pub fn is_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|listed| listed == word)
}

/// `word` is in lower case.
pub fn size(word: &str) -> Option<Size> {
    Some(match word {
        "unit" | "units" | "pc" | "pcs" | "pce" | "piece" | "pieces" | "ea" | "each" | "part" | "parts"
        | "item" | "items" | "product" | "products" | "nos" | "qty" | "quantity" | "st" | "stk" | "stück" => {
            Size::PIECE
        }
        "dozen" | "dozens" | "doz" | "dz" => Size::Units(12.0),
        "kg" | "kgs" | "kilo" | "kilos" | "kilogram" | "kilograms" | "kilogramm" => Size::Kg(1.0),
        "g" | "gr" | "gram" | "grams" | "gramm" | "grammes" => Size::Kg(0.001),
        "mg" => Size::Kg(1e-6),
        "t" | "mt" | "tonne" | "tonnes" | "tonnen" | "ton" | "tons" => Size::Kg(1000.0),
        "lb" | "lbs" => Size::Kg(0.453_592_37),
        "oz" => Size::Kg(0.028_349_523_125),
        "m" | "mtr" | "metre" | "metres" | "meter" | "meters" => Size::Metres(1.0),
        "cm" => Size::Metres(0.01),
        "mm" => Size::Metres(0.001),
        "km" => Size::Metres(1000.0),
        "ft" | "foot" | "feet" => Size::Metres(0.3048),
        "yd" | "yard" | "yards" => Size::Metres(0.9144),
        "inch" | "inches" => Size::Metres(0.0254),
        "sqm" => Size::SquareMetres(1.0),
        "l" | "ltr" | "litre" | "litres" | "liter" | "liters" => Size::Litres(1.0),
        "ml" => Size::Litres(0.001),
        "cl" => Size::Litres(0.01),
        "s" | "sec" | "secs" | "second" | "seconds" => Size::Minutes(1.0 / 60.0),
        "min" | "mins" | "minute" | "minutes" => Size::Minutes(1.0),
        "h" | "hr" | "hrs" | "hour" | "hours" => Size::Minutes(60.0),
        "d" | "day" | "days" | "tag" | "tage" | "jours" | "días" => Size::Days(1.0),
        "wd" | "workdays" => Size::Days(7.0 / 5.0),
        "w" | "wk" | "wks" | "week" | "weeks" | "woche" | "wochen" | "semaines" => Size::Days(7.0),
        "mo" | "month" | "months" => Size::Days(30.0),
        "year" | "years" | "yr" | "annum" => Size::Days(365.0),
        "ppm" => Size::Share(1e-6),
        "‰" => Size::Share(1e-3),
        _ if is_among(word, PACKS) => Size::Pack,
        _ if is_among(word, OTHERS) => Size::Other,
        _ => return None,
    })
}
