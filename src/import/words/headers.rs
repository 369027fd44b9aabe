//! What the column of each field is called.

use crate::import::subject::{DEMAND, PURCHASES, RETURNS, Subject, WORK_ORDERS};
use crate::scenario::Table;

#[derive(Clone, Copy, Default)]
pub struct Names {
    /// Of two columns for one field, the one from the earlier of these three lists is read.
    pub best: &'static str,
    pub usual: &'static str,
    pub loose: &'static str,
    /// A header that has one of these may be meant for the field, so no script passes over it.
    pub telling: &'static str,
}

const fn names(usual: &'static str, loose: &'static str, telling: &'static str) -> Names {
    Names { best: "", usual, loose, telling }
}

const fn usual(usual: &'static str) -> Names {
    names(usual, "", "")
}

/// What may follow a noun in the header of a column of names, as in "Part No."
pub const CODES: &str = "no,number,num,nr,code,id,ref";
pub const LABELS: &str = "name,description,desc";

/// The nouns for a row of `table`.
pub fn nouns(table: Table) -> Names {
    match table {
        Table::Components => names(
            "component,part,p/n,pn,item,component item,component part,child,child item,child part,sku,article,\
             stock code,ipn,internal reference,default code,member item,part recovered,recovered part,raw material,\
             artikel,artikelnummer,art nr,teil,teilenummer,bauteil,komponente,matnr,pièce,référence,pieza,artículo",
            "material,product,product template,product variant,parts,items,components,code,no,reference,mpn,name,\
             description,object description,short text,model,bezeichnung",
            "",
        ),
        Table::Suppliers => names(
            "supplier,vendor,seller,distributor,name of supplier,name of vendor,supplier/supplying plant,vendor/supplying plant,\
             preferred supplier,preferred vendor,default supplier,main supplier,\
             buy from vendor,lieferant,fournisseur,proveedor,fornitore",
            "source,company,partner,manufacturer,bought from,subcontractor",
            "",
        ),
        Table::Machines => names(
            "machine,work center,work centre,workstation,machine center,wc,work ctr,maschine,arbeitsplatz",
            "resource,equipment,station,cell,line,no,code",
            "",
        ),
        Table::Products => names(
            "product,model,parent,parent item,parent part,parent sku,parent product,parent material,parent assembly,\
             finished good,finished product,finished item,fg,end item,end product,top level,production bom,\
             assembly item,header material,item to manufacture,production item,erzeugnis,produkt",
            "item,sku,name,assembly,used in,used on,material,bom,part,article",
            "",
        ),
        Table::Cores => names(
            "core,core type,core item,core part,core model,old unit,altteil",
            "item,name,product,model,parent,donor",
            "",
        ),
        Table::Assemblers => {
            names("assembler,assembly line,production line", "line,assembly,station,cell,bench", "")
        }
        _ => Names::default(),
    }
}

/// The labels of fields that planners use for other things: a "Family" is of products, and "Months" a horizon.
/// They count only among Relot's own headers.
pub fn is_everyday(table: Table, key: &str) -> bool {
    match table {
        Table::Order => ["months", "working_days", "holidays", "order_date"].contains(&key),
        Table::Components => ["demand", "ordered_in"].contains(&key),
        Table::OpenOrders => key == "firm",
        _ => key == "family",
    }
}

const QTY_PER: &str = "qty per,quantity per,qty per product,quantity per product,qty per unit,quantity per unit,\
    qty per assembly,quantity per assembly,per assembly,per unit,no per unit,units per product,parts per product,\
    bom qty,bom quantity,usage,qpa";
const QUANTITIES: &str = "qty,quantity,qty required,qty reqd,required qty,quantity required,qty needed,required,needed,\
    count,units,pcs,pieces,amount,no off,menge,anzahl,quantité,cantidad";

pub fn of_field(subject: Subject, key: &str) -> Names {
    if let Subject::ByPeriod(_, own) = subject
        && own == key
        && subject.is_a_flow()
    {
        return of_dated_quantity(subject);
    }
    of_item(subject, key)
        .or_else(|| of_offer(subject, key))
        .or_else(|| of_work(subject, key))
        .unwrap_or_else(|| of_qualifier(subject, key))
}

fn of_dated_quantity(subject: Subject) -> Names {
    Names {
        best: "open,open qty,open quantity,qty open,quantity open,outstanding,outstanding qty,qty outstanding,\
            quantity outstanding,remaining,qty remaining,quantity remaining,remainder,balance,balance due,qty due,due qty,\
            still to be delivered,to be delivered,to deliver,qty to deliver,quantity to deliver,to receive,qty to receive,\
            pending qty,qty pending,left to receive,left to ship,deliver remainder,unshipped,offene menge,offen",
        usual: "qty,quantity,units,pcs,pieces,ordered,qty ordered,quantity ordered,order qty,order quantity,po qty,\
            expected qty,scheduled qty,planned qty,required qty,requested qty,qty to manufacture,quantity to produce,\
            qty to produce,target qty,product uom qty,product qty,rec/reqd qty,qty ord,prod qty,production qty,sales qty,forecast qty,menge,forecast,fcst",
        loose: match subject {
            DEMAND => "bedarf,gross requirements,requirement,amount,volume",
            RETURNS => "core returns,expected returns,returned,cores returned,cores,amount",
            _ => "scheduled receipts,on order,qty on order,amount",
        },
        telling: "",
    }
}

fn of_item(subject: Subject, key: &str) -> Option<Names> {
    Some(match (key, subject.table()) {
        ("per_product", Table::Offers) => usual(
            "qty per product,quantity per product,qty per unit,quantity per unit,qty per assembly,per assembly,bom qty,qpa",
        ),
        ("per_product", _) => names(QTY_PER, QUANTITIES, "qty,quantit,usage"),
        ("on_hand", Table::Offers | Table::Bill) => Names::default(),
        ("on_hand", _) => names(
            "stock,in stock,qty on hand,quantity on hand,stock on hand,qty in stock,quantity in stock,stock level,\
             current stock,inventory,on hand inventory,physical inventory,physical stock,qoh,soh,actual qty,balance qty,\
             unrestricted,unrestricted stock,unrestricted use,bestand,lagerbestand",
            "available,qty available,quantity available,available stock,free stock,opening stock,balance,total stock,counted",
            "stock,hand,inventory",
        ),
        ("min_stock", _) => names(
            "safety stock,safety stock level,safety,min stock,min stock level,min inventory,minimum inventory,\
             buffer stock,buffer,sicherheitsbestand,mindestbestand",
            "min,minimum,min level,minimum level",
            "",
        ),
        ("bought_ready", _) => {
            usual("ready,ready to fit,ready to use,ready made,bought in,buy ready,no machining")
        }
        ("description", _) => {
            names("desc,object description,short text,bezeichnung", "name,display name", "")
        }
        ("holding_cost", _) => names("carrying cost,storage cost,inventory cost", "", "holding,carrying"),
        ("late_cost", _) => names("backorder cost,backlog cost,late penalty", "", "backorder,late"),
        ("receipts", _) => usual("scheduled receipts"),
        ("in_progress", _) => usual("wip,work in progress,in production"),
        ("new_material", _) => usual("new material,raw material stock,raw stock"),
        ("recycled_material", _) => usual("recycled material,recycled stock,used stock,salvaged stock"),
        ("returns", _) => names("core returns,expected returns,returned,cores returned", "qty,quantity", ""),
        ("demand", Table::Products) => {
            names("forecast,fcst,bedarf", "qty,quantity,order qty,order quantity", "")
        }
        ("demand", Table::Order) => names("order quantity,order qty", "quantity,qty", ""),
        ("due_days", _) => usual("due,due within"),
        ("reserved", _) => usual(
            "reserved,qty reserved,quantity reserved,allocated,qty allocated,committed qty,qty committed,quantity committed",
        ),
        ("on_order", _) => usual(
            "on order,qty on order,quantity on order,on po,ordered,qty on purch order,incoming,inbound,in transit",
        ),
        ("sourcing", _) => {
            usual("make/buy,make or buy,buy/make,m/b,procurement type,replenishment system,procurement")
        }
        ("bill_code", _) => usual("production bom no,production bom,bom no,bom code,bom id,default bom"),
        ("routing_code", _) => usual("routing no,routing code,routing id,route no,routing"),
        ("component", Table::Routes) => usual("routing no,routing code,routing id"),
        ("weight_kg", _) => usual(
            "mass,unit weight,net weight,weight each,part weight,item weight,unit mass,product mass,wt,unit wt,gewicht,nettogewicht,poids,peso",
        ),
        ("units", Table::Recoveries) => names(
            "qty per,quantity per,qty per core,quantity per core,units per core,parts per core,per core,good units,\
             good per core,good parts per core,recovered,qty recovered,recovered per core,qty in core",
            "qty,quantity,pcs,menge",
            "qty,quantit",
        ),
        ("rate", _) => usual(
            "yield,teardown yield,recovery,recovery yield,salvage rate,salvage,reuse rate,reusable,good,good rate,ausbeute",
        ),
        ("units", Table::OpenOrders) => names("", "qty,quantity", ""),
        ("units", Table::Substitutes) => names("ratio,factor,conversion factor,qty per", "qty,quantity", ""),
        ("units", _) => Names {
            best: "qty per,quantity per,qty per parent,quantity per parent,qty per batch,quantity per batch,per parent,\
                per product,input qty,component qty,component quantity,comp qty,member quantity,bom lines/quantity",
            ..names(QTY_PER, QUANTITIES, "qty,quantit,usage")
        },
        ("extended_units", _) => usual(
            "extended qty,ext qty,extended,total qty,total quantity,qty total,cumulative qty,cum qty,rolled up qty,\
             exploded qty,qty per top item,qty per top level",
        ),
        ("base_units", _) => usual(
            "base qty,per series,batch size,batch qty,lot size,output qty,parent qty,qty produced,basismenge",
        ),
        ("scrap", _) => usual(
            "scrap,scrap rate,scrap factor,component scrap,comp scrap,waste,wastage,loss,attrition,shrinkage,ausschuss",
        ),
        ("level", _) => usual("lvl,lev,bom level,explosion level,indent,depth,stufe"),
        ("substitute", _) => usual(
            "substitute part,substitute item,substitute no,alternate,alternate part,alternate item,alternative,\
             alternative part,alternative item,alternative item code,alt part,replacement,equivalent",
        ),
        _ => return None,
    })
}

fn of_offer(subject: Subject, key: &str) -> Option<Names> {
    let is_bought = matches!(subject.table(), Table::Offers | Table::Components | Table::Bill);
    Some(match (key, subject.table()) {
        ("material", _) => usual(
            "condition,new/used,used/new,new or used,new/recycled,new or recycled,new/reman,new or reman,new/core,\
             new/refurbished,zustand",
        ),
        ("unit_cost", table) if is_bought => names(
            "price,unit price,net price,net unit price,unit net price,net cost,purchase price,buy price,buying price,\
             cost price,piece price,our price,your price,new price,quoted price,vendor price,supplier price,\
             direct unit cost,price list rate,preis,einzelpreis,stückpreis,nettopreis,prix,prix unitaire,precio,prezzo",
            "cost,rate,list price,gross price,base price,standard price,standard cost,std cost,last purchase price,\
             last direct cost,quote,each,net,current price,prices",
            if table == Table::Offers { "price,cost,preis" } else { "" },
        ),
        ("order_cost", Table::Suppliers) => names(
            "ordering cost,order fee,order charge,fixed cost,fixed fee,delivery fee,delivery charge,delivery cost,\
             handling fee,cost per order,shipping,shipping cost,shipping fee,freight,freight cost,freight charge,carriage",
            "fee",
            "",
        ),
        ("order_cost", _) => names(
            "ordering cost,order fee,order charge,fixed cost,fixed fee,handling fee,cost per order",
            "fee",
            "",
        ),
        ("delivery_charge", _) => names(
            "delivery fee,delivery cost,shipping per order,freight per order,freight per delivery,carriage",
            "shipping,shipping cost,shipping fee,freight,freight cost,freight charge",
            "",
        ),
        ("min_order_value", _) => usual(
            "min order value,min order amount,minimum order amount,minimum spend,mov,mindestbestellwert",
        ),
        ("co2_kg", _) => names(
            "co2,co2e,co2 eq,co2 per unit,carbon,carbon footprint,product carbon footprint,co2 footprint,emissions,\
             co2 emissions,emission factor,ghg,gwp,gwp a1 a3,gwp total,pcf",
            "footprint",
            "co2,carbon,emission",
        ),
        ("co2_per", _) => usual("declared unit,functional unit,reference unit,co2 basis,pcf basis"),
        ("defect_rate", _) => names(
            "defects,defect,defective,reject rate,rejects,rejection rate,scrap rate,scrap,fallout,failure rate,ausschuss",
            "",
            "defect,reject",
        ),
        ("min_units", Table::Offers) => names(
            "min,moq,minimum order,min order,min order qty,minimum order qty,min qty,minimum qty,minimal quantity,\
             min purchase qty,minimum purchase,min buy,mindestmenge,mindestbestellmenge",
            "",
            "moq,minim",
        ),
        ("min_units", _) => usual(
            "moq,min order qty,minimum order qty,min order,minimum order,min lot size,minimum lot size,min batch",
        ),
        ("max_units", _) => names(
            "max,maximum order,max order,max order qty,maximum order qty,max qty,maximum qty,to qty,qty to,quantity to,up to",
            "available,qty available,quantity available,supplier capacity,capacity,limit",
            "maxim",
        ),
        ("lead_days", table) => names(
            "lead,lead days,delivery time,delivery lead time,supplier lead time,vendor lead time,purchase lead time,\
             purchasing lead time,factory lead time,processing lead time,procurement lead time,planned delivery time,planned deliv time,pl deliv time,\
             lead time calculation,days to deliver,replenishment time,lt,pdt,lieferzeit,planlieferzeit,délai,plazo",
            "delivery,delay",
            if table == Table::Offers { "lead,deliver,week,days" } else { "" },
        ),
        ("pack_units", table) => names(
            "pack,pack qty,package qty,package size,packaging unit,packing unit,order multiple,order multiples,\
             order qty multiple,multiple,multiples,multiple of,order increment,increment,spq,standard pack,std pack,\
             case qty,case pack,case size,box qty,box size,carton qty,qty per pack,qty per box,units per pack,\
             units per box,units per case,qty per case,pcs per case,fixed lot multiplier,lot multiplier,pcs per box,pcs per pack,rounding value,vpe",
            "",
            if table == Table::Offers { "multiple,pack" } else { "" },
        ),
        ("price_breaks", _) => usual("breaks,quantity breaks,price tiers,tiers,volume prices,staffelpreise"),
        ("truck_units", _) => usual("truck size,truck capacity,units per truck"),
        ("truck_days", _) => usual("days per truck,time per truck,truck time"),
        ("currency", _) => usual("curr,cur,ccy,crcy,currency code,price currency,währung,devise,moneda"),
        ("per", _) => usual(
            "price per,price unit,pricing unit,price basis,price base,price qty,per qty,priced per,price uom,preiseinheit,pe",
        ),
        ("break_units", _) => usual(
            "break,break qty,qty break,quantity break,price break qty,price break,from,from qty,qty from,quantity from,\
             from units,tier qty,scale qty,ab menge,staffel,qty range,qty tier",
        ),
        ("break_price", _) => usual("break price,tier price,scale price,staffelpreis"),
        ("quantity", _) => names("", "qty,order qty,volume,menge", ""),
        ("break_kind", _) => usual("discount type,break type,tier type,scale type,pricing method,price type"),
        ("packaging", _) => usual("package,package type,pack type,packaging type"),
        ("discount", _) => usual("disc,line discount,trade discount,rabatt"),
        ("tax_included", _) => usual(
            "incl vat,including vat,vat included,includes vat,price includes vat,prices including vat,incl tax,tax included",
        ),
        ("tax_rate", _) => usual("vat,vat rate,tax,gst,mwst"),
        _ => return None,
    })
}

fn of_work(subject: Subject, key: &str) -> Option<Names> {
    Some(match (key, subject.table()) {
        ("unit_cost", Table::Cores) => {
            names("teardown cost,disassembly cost,strip cost,cost per core", "cost", "teardown")
        }
        ("unit_cost", _) => names(
            "price,unit price,run cost,running cost,variable cost,processing cost,machining cost,labour cost,labor cost",
            "cost",
            "",
        ),
        ("hourly_rate", _) => names(
            "hour rate,rate per hour,cost per hour,hourly cost,labour rate,labor rate,machine rate,net hour rate,stundensatz",
            "rate",
            "",
        ),
        ("setup_cost", _) => usual("changeover cost,fixed cost,rüstkosten"),
        ("setup_time", _) => names("changeover time,rüstzeit", "setup,changeover", ""),
        ("time_per_unit", _) => names(
            "cycle time,run time,assembly time,unit time,operation time,processing time,machine time,std time,standard time,std hours,\
             standard hours,run hours",
            "time,hours,hrs,minutes,mins,run,labour,labor",
            "cycle",
        ),
        ("days", Table::Routes | Table::Builds | Table::Steps) => {
            usual("lead time,throughput time,turnaround")
        }
        ("days", _) => usual(
            "manufacturing lead time,manuf lead time,mfg lead time,production lead time,production time,build time,\
             build lead time,assembly lead time,in house production time,make time,throughput time,teardown time",
        ),
        ("batch_units", _) => {
            usual("batch,batch qty,lot size,fixed lot size,lot multiple,production multiple")
        }
        ("disposal_cost", _) => usual("scrap cost"),
        ("yield", _) => names("first pass yield,fpy,good rate,ausbeute", "", "yield"),
        ("capacity", _) => names(
            "max capacity,available capacity,teardown capacity,available hours,hours available,capacity hours,kapazität",
            if subject.is_by_period() {
                "available,hours,minutes,qty,quantity,units"
            } else {
                "available,max,maximum,hours,hrs,minutes"
            },
            "capacity",
        ),
        ("overtime_cost", _) => usual("overtime rate,overtime premium,ot rate"),
        ("max_overtime", _) => usual("max overtime,maximum overtime,overtime hours,overtime limit"),
        ("efficiency", _) => usual("oee,utilisation,utilization,time efficiency"),
        ("days_a_week", _) => usual("days per week,working days per week,days a week"),
        ("position", _) => names(
            "pos,op,op no,operation no,operation number,oper,seq,sequence,step,step no,line,line no,find no,find number,\
             designator,reference designator,ref des,vorgang",
            "operation,activity",
            "",
        ),
        _ => return None,
    })
}

fn of_qualifier(subject: Subject, key: &str) -> Names {
    match key {
        "period" => of_date(subject),
        "due" => usual("due date"),
        "period_end" => usual("to,until,to date,date to,end,end date,ending date,period end,through"),
        "year" => usual("yr,calendar year,iso year,jahr"),
        "delivered" => usual(
            "received,qty received,quantity received,rcvd,qty rcvd,delivered,qty delivered,quantity delivered,shipped,\
             qty shipped,quantity shipped,fulfilled,quantity fulfilled,qty fulfilled,quantity fulfilled/received,dispatched,\
             despatched,produced,qty produced,quantity produced,completed qty,qty completed,finished qty,manufactured qty,\
             built,delivery quantity,delivery qty,gr qty,geliefert",
        ),
        "cancelled_units" => usual(
            "cancelled qty,canceled qty,qty cancelled,qty canceled,quantity cancelled,quantity canceled",
        ),
        "reference" => names(
            match subject {
                WORK_ORDERS => "work order,wo,production order,prod order,manufacturing order,mo,job,order",
                PURCHASES => {
                    "po,purchase order,purchasing doc,purchasing document,purch doc,order,document,bestellung"
                }
                _ => "order,sales order,so,sales doc,sales document,document,rma",
            },
            "order reference,ref,no,number",
            "",
        ),
        "status" => usual(
            "state,order status,line status,po status,document status,delivery status,receipt status,stock status,\
             inventory status,stock type,system status,availability,lifecycle,lifecycle status,document type,doc type,\
             order type,line type,transaction type,mrp element",
        ),
        "kind" => usual("row,row type,key figure,measure,series,metric,demand type"),
        "excluded" => usual(
            "deletion indicator,deletion flag,deleted,del ind,delivery completed,deliv compl,final delivery,closed,is closed,\
             line closed,cancelled,canceled,is cancelled,completed,complete,void,inactive,disabled,obsolete,discontinued,archived,\
             blocked,rejected,rejection reason,reason for rejection,dnp,dnf,dni,do not populate,do not fit,not fitted,no fit,\
             exclude,excluded,exclude from bom,reference only",
        ),
        "included" => usual(
            "active,is active,enabled,fitted,fit,populate,populated,include,included,current,valid,approved,nettable,is open",
        ),
        "version" => usual(
            "revision,rev,bom version,bom revision,version code,version no,alternative bom,alt bom,bom alternative,variant,\
             scenario,forecast version,forecast name,plan version,snapshot,routing version",
        ),
        "site" => usual("plant,factory,company code,subsidiary,werk"),
        "location" => usual(
            "warehouse,whse,bin,bin code,location code,storage location,sloc,store,shelf,lot,lot no,batch no,serial no,lot/serial number,lagerort",
        ),
        "valid_from" => usual(
            "effective from,effective,effective date,effective start date,start date,starting date,from date,date from,valid since,gültig ab",
        ),
        "valid_to" => usual(
            "valid until,valid till,valid upto,valid through,effective to,effective end date,obsolete date,end date,ending date,to date,\
             date to,expiry,expiry date,expires,expiration,expiration date,best before,gültig bis",
        ),
        "unit" => names(
            "uom,u/m,um,unit of measure,unit of measure code,order unit,oun,purchase unit,purchase uom,sales unit,sales uom,\
             component unit,product unit of measure,einheit",
            "units,base unit,base unit of measure,base uom,bun,stock uom,stock unit,default unit of measure",
            "",
        ),
        "factor" => usual(
            "conversion factor,uom conversion factor,conversion,qty per unit of measure,qty per uom,units per uom,uom factor",
        ),
        _ => Names::default(),
    }
}

fn of_date(subject: Subject) -> Names {
    const ANY: &str = "date,day,period,week,weeks,wk,week no,week number,calendar week,cw,kw,week starting,week commencing,\
        week beginning,week ending,week start,week of,w/c,w/e,month,period start,start,from,from date,date from,bucket,\
        quarter,fiscal period,holiday,datum,woche,monat";
    const DUE: &str = "due,due date,date due,due on,due by,delivery,delivery date,deliv date,required date,date required,\
        required by,reqd by date,need date,need by,need by date,needed by,requested date,request date,requested delivery date,\
        requested receipt date,promised date,promise date,confirmed date,confirmed delivery date,expected,expected date,\
        expected arrival,expected receipt date,expected delivery,expected delivery date,scheduled date,schedule date,\
        planned date,eta,arrival,arrival date,receipt date,return date,ship date,ship by,shipment date,expected ship date,\
        commitment date,deadline,finish date,basic finish date,planned end date,completion date,due week,delivery week,\
        liefertermin,lieferdatum,termin";
    let loose = "order date,created,created on,document date,posting date,start date,starting date";
    Names {
        best: DUE,
        usual: ANY,
        loose: if subject == Subject::Holidays { "start date" } else { loose },
        telling: "",
    }
}

/// A column of dates with one of these in its header says when something is due.
pub const DUE_WORDS: &str = "due,ship,deliver,sched,requir,need,promis,arriv,receipt";
/// A column of marks with one of these in its header leaves its rows out, or lets them in.
pub const EXCLUDING: &str = "void,cancel,closed,delet,reject,obsolet,inactive,exclud";
pub const INCLUDING: &str = "open,active";
/// Of two dates of a purchase, the supplier's word counts before the buyer's wish.
pub const PROMISED: &str = "confirm,promis,expect,eta";

/// A column of anything whose header has one of these changes no plan.
pub const ASIDES: &str = "description,desc,name,note,notes,comment,comments,remark,remarks,text,memo,customer,client,buyer,\
    planner,owner,user,salesperson,author,contact,created,modified,updated,changed,printed,barcode,ean,gtin,upc,hs,url,link,\
    datasheet,image,email,phone,address,city,country,origin,region,channel,project,department,category,group,family,brand,\
    manufacturer,mfr,mpn,drawing,designator,footprint,value,amount,valuation,total,sum,margin,sales,selling,retail,revenue,\
    billed,invoiced,invoice,age,delay,last,prev,previous,old,average,avg,best,lowest,cheapest,diff,difference,saving,savings,\
    change,target,abc,weight,length,width,height,volume,dimensions,colour,color,payment,incoterm,incoterms,priority,rating,\
    account,location,warehouse,bin,rohs,content,count date,order date,posting date,document date,po date,price date,quote date,\
    sold to,ship to,extended,ext,reason,tracking,carrier";
/// The same, if it is the header's last word.
pub const IDENTIFIERS: &str = "rec,record,controller,no,number,num,nr,id,code,ref,reference,line,pos,position,item,doc,document,order,seq,index,data,by";
/// A header that mentions one of these is about something else than a field that it also mentions.
pub const NOT_MEANT: &str =
    "date,valid,safety,rebate,discount,code,id,status,type,min stock,max stock,min level,max level";
/// These count for more than any of the above.
pub const WEIGHTY: &str = "scrap,yield,waste,loss,discount,rebate,surcharge,factor,multiple,minimum,min order,free,fee,charge,\
    freight,shipping,duty,tooling,deposit,probab,alternat,phantom,option,backorder,back order";
/// A column of words with one of these in its header may say which rows count.
pub const SORTING: &str = "status,state,flag,indicator,block,hold,version,scenario,revision,alternat,alt,option,type,kind,class,\
    approv,confirm,firm,consign,own,phantom,drop,valid";
/// What planning systems order by, in the place of a plan.
pub const POLICIES: &str =
    "reorder,re order,rop,max stock,maximum stock,max inventory,maximum inventory,max level,eoq";
/// Beside a stock that is called free, these are not part of it.
pub const FREE_STOCK: &str = "unrestricted,available,free";
pub const OTHER_STOCK: &str =
    "block,quality,inspect,restrict,quarantin,transit,transfer,reserv,allocat,return";
/// Of a list of orders, whose quantities and dates are all that counts.
pub const MONEY: &str = "price,cost,rate,discount,tax,vat,currency,net,gross,freight,bill";
/// A header that mentions one of these is about something else than a name across the top.
pub const NO_NAMES: &str = "cost,price,level,lvl,pos,position,line,seq,rev,revision,scrap,lead,stock,hand,moq,date,valid,\
    safety,reorder,rebate,discount,code,id,status,type,year,week,month,days";
/// In brackets, these say nothing about the numbers.
pub const IDLE_REMARKS: &str = "item,items,line,lines,base,new,current,stock,uom,cun,bun,lcy,std,standard,good,a,one,no,number,\
    required,optional,actual,company,currency,purchase,cradle,to,gate";
pub const TAX_IN_HEADER: &str = "incl,including,inc,inclusive,gross,brutto,ttc";
pub const FROM_WORDS: &str = "from,ab,at,over,above,and,or,more,up,to,under,below,min";
pub const QUANTITY_WORDS: &str = "qty,quantity,pcs,pc,pieces,units,off,break";
/// The quantities of an exploded bill under one of these may be for the top product.
pub const MAY_BE_EXTENDED: &str = "comp qty,explo,requir,reqd,stock qty";
pub const ABOUT_MONEY: &str = "price,pricing,cost,currenc,amount,quot,preis,währung,prix,devise";
