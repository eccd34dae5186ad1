/**
 * The common suffixes of two labels under which anyone may register a name. They are a small part of the Public Suffix
 * List (publicsuffix.org), as ClickHouse knows it.
 */

/** A second label, and after the colon the countries that have it. */
const BY_COUNTRY = `
ac: ae at be ci cn cr cy fj gn id il im in ir jp ke kr lk ls ma me mu mw mz ni nz pa pr rs ru rw se sz
  th tj tz ug uk vn za zm zw
ad: jp
art: br do dz ht pl sn
asn: au lv
biz: at az bb cy dk et fj gl id in ki ls mv mw my ni nr pk pl pr ss tj tr tt ua vn wf zm
co: ae ag am ao at bb bi bj bn bw ca ci cl cm cr cz dk gg gl gy hu id il im in ir it je jp ke kr lc ls
  ma me mg mu mw mz na ni nl no nz om pl pn pw ro rs rw st sz th tj tm tt tz ua ug uk us uz ve vi za zm
  zw
com: ac af ag ai al am ar au aw az ba bb bh bi bj bm bn bo br bs bt by bz ci cm cn co cu cv cw cy de dm
  do dz ec ee eg es et fj fm fr ge gh gi gl gn gp gr gt gu gy hk hn hr ht im in io iq is jo kg ki km kp
  kw ky kz la lb lc lk lr lv ly mg mk ml mo ms mt mu mv mw mx my na nf ng ni nr om pa pe pf ph pk pl pr
  ps pt py qa re ro ru sa sb sc sd se sg sh sl sn so ss st sv sy tj tm tn to tr tt tw ua ug uy uz vc ve
  vi vn vu ws ye zm
ed: ao ci cr jp pw
edu: ac af al ar au az ba bb bh bi bj bm bn bo br bs bt bz ci cn co cu cv cw dm do dz ec ee eg es et fm
  gd ge gh gi gl gn gp gr gt gu gy hk hn ht in iq is it jo kg ki km kn kp kw ky kz la lb lc lk lr ls lv
  ly me mg mk ml mn mo ms mt mv mw mx my mz ng ni nr om pa pe pf ph pk pl pn pr ps pt py qa rs ru sa sb
  sc sd sg sl sn so ss st sv sy tj tm to tr tt tw ua uy vc ve vn vu ws ye za zm
firm: co dk ht in nf ng ro ve
gen: in ng nz tr
go: ci cr id it jp ke kr pw th tj tz ug
gob: ar bo cl do ec es gt hn mx ni pa pe pk sv ve
gouv: ci fr ht km ml sn
gov: ac ae af al ar as au az ba bb bf bh bm bn br bs bt by bz cd cl cm cn co cu cx cy dm do dz ec ee eg
  et fj gd ge gh gi gn gr gu gy hk ie il in iq ir is it jo kg ki km kn kp kw kz la lb lc lk lr ls lt lv
  ly ma me mg mk ml mn mo mr ms mu mv mw my mz ng nl nr om ph pk pl pn pr ps pt py qa rs ru rw sa sb sc
  sd sg sh sl so ss sx sy tj tl tm tn to tr tt tw ua uk vc ve vn ws ye za zm zw
govt: nz
gr: it jp
gv: ao at vc
id: au ir lv ly us vn
in: na ni rs th ua us
info: at au az bb bj bo co cx ec et fj gu ht hu in ke ki la ls mv na nf ni nr pk pl pr ro sd tn tr tt tz
  ve vn zm
int: ar az bo ci co cv in is la lk mv mw ni pt ru tj tt ve vn
lg: jp ua
ltd: cy gi hk lk ng ua uk
me: in it ke so ss tc tz uk us vu
med: br ec ee ht ly om pa pl sa sd
mil: ac ae al ar az ba bo br by cl cn co cy do ec eg fj ge gh gt hn id in iq jo kg km kr kz lv mg mv my
  mz ng ni no nz pe ph pl py qa ru rw sh st sy tj tm to tr tw tz uy vc ve ye za zm zw
msk: ru su
name: az eg et fj hr jo mk mv my na ng pm pr qa tj tr tt vn
ne: jp ke kr pw tz ug us
net: ac ae af ag ai al am ar au az ba bb bh bj bm bn bo br bs bt bz ci cm cn co cu cw cy dm do dz ec eg
  et fj fm ge gg gl gn gp gr gt gu gy hk hn ht id il im in iq ir is je jo kg ki kn kw ky kz la lb lc lk
  lr ls lv ly ma me mk ml mo ms mt mu mv mw mx my mz nf ng ni nr nz om pa pe ph pk pl pn pr ps pt py qa
  ru rw sa sb sc sd sg sh sl so ss st sy th tj tm tn to tr tt tw ua uk uy uz vc ve vi vn vu ws ye za zm
nhs: uk
nom: ad ag co es fr km mg nc ni pa pe pl re ro tm ve za
or: at bi ci cr id it jp ke kr mu na pw th tz ug us
org: ac ae af ag ai al am ar au az ba bb bh bi bj bm bn bo br bs bt bw bz ci cn co cu cv cw cy dm do dz
  ec ee eg es et fj fm ge gg gh gi gl gn gp gr gt gu gy hk hn ht hu il im in iq ir is je jo kg ki km kn
  kp kw ky kz la lb lc lk lr ls lv ly ma me mg mk ml mn mo ms mt mu mv mw mx my mz na ng ni nr nz om pa
  pe pf ph pk pl pn pr ps pt py qa ro rs ru rw sa sb sc sd se sg sh sl sn so ss st sv sy sz tj tm tn to
  tr tt tw ua ug uk uy uz vc ve vi vn vu ws ye yt za zm zw
pe: ca it kr
plc: ly uk
police: uk
pro: az br cy ec fj ht in mv na om pr tt vn
re: it kr
sch: ae id ir jo lk ly ng qa sa so ss tf wf zm
spb: ru su
tv: bb bo br im in it kg na sd tr tz
web: bo co do gu id in lk nf ni pk tj tr ve za`;

const OTHERS = `
appspot.com azurewebsites.net blogspot.com cloudfront.net firebaseapp.com github.io gitlab.io
herokuapp.com netlify.app pages.dev readthedocs.io vercel.app web.app workers.dev uk.com us.com eu.com
eu.org kiev.ua on.ca qc.ca bc.ca ab.ca waw.pl myshopify.com`;

const wordsOf = (text: string): string[] => text.trim().split(/\s+/);

export function publicSuffixes(): string[] {
  const suffixes = wordsOf(OTHERS);
  let label = '';
  for (const word of wordsOf(BY_COUNTRY)) {
    if (word.endsWith(':')) label = word.slice(0, -1);
    else suffixes.push(`${label}.${word}`);
  }
  return suffixes;
}
