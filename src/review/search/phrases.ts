/** Each pattern is replaced by its words, in order. `$&` keeps what was matched as well. */
export type Rewrites = readonly (readonly [RegExp, string])[];

/** What the Go in a question stands for. */
export const CODE: Rewrites = [
  [/\bString\b/g, "stringer method"],
  [/\bError\(\)/g, "error method"],
  [/\b(\w{1,20}) ?:= ?\1\b/g, "loopvariable closure"],
  [/\.\((?=\*?[\w.]{1,40}\))/g, "assertion"],
  [/func ?\(\w{1,12} \*?[A-Z]\w{0,40}\)|\(\w{1,4} \*?[A-Z]\w{0,40}\)/g, "receiver $&"],
  [
    /\b([A-Z]\w{0,40}) (?:and|or|vs\.?|versus|but not|instead of) \*\1\b|\*([A-Z]\w{0,40}) (?:and|or|vs\.?|versus|but not|instead of) \2\b/g,
    "value $&",
  ],
  [/\bNew[A-Z]\w*|\bNew\(\)|(?<=[a-z] )New\b/g, "constructor"],
  [
    /(?<=[a-z] )[A-Z][a-z]\w{0,40}\(|\b(?!fmt|log|json|os|time|errors|strings|http)[a-z]\w{0,20}\.[A-Z]\w{0,40}\(/g,
    "method call $&",
  ],
  [/\]\.\w{1,40} ?(?:=|\+\+|[+-]=)/g, "] map field assign"],
  [/\[\](?=\S{1,40} (?:\S{1,20} ){1,7}\[\])/g, "sliceconversion []"],
  [/\[\]any\b/g, "slice empty interface"],
  [/\[\]\*?/g, "slice"],
  [/\bstruct ?\{ ?(?=\*?[\w.]{1,40} ?[;}])/g, "struct embed"],
  [/\bvar \w{1,20} \*?[A-Z]\w*/g, "uninitialized struct"],
  [/interface ?\{\}/g, "empty interface"],
  [/\*\w{0,30}Interface\b|\*io\.\w{1,20}er\b/g, "pointer to interface"],
  [/(?<=[a-z])Error\b/g, "error"],
  [/\b(?:to|on|for|extend) \*?(?:http|time|sql|url|os|bytes|strings|big|net)\.[A-Z]/g, "foreign $&"],
  [/= ?[a-z]\w{0,20}\.[A-Z]\w{0,40}(?![\w(])/g, "methodvalue"],
  [/(?<=\w)\[(?=[\w"]{1,20} ?\])/g, "element"],
  [/!= ?nil/g, "not nil"],
  [/==/g, "equal"],
  [/(?<!\bC)\+\+|[+-]=|\w--/g, "increment"],
  [/\bfor \w{1,12}, \w{1,12} :=/g, "loop"],
  [/\b(?:io\.(?:Read|Writ|Clos)\w*er|http\.Handler|sort\.Interface)\b/g, "interface"],
  [/\bcase (?=\*?[A-Z])/g, "assertion switch case"],
  [/(?<=\w)\{\}\.|\)\.(?=[A-Z])/g, "literal method"],
  [/\b(?:Add|Wait|Done)\b(?=.{0,80}\b(?:go|goroutines?|workers?)\b)/g, "waitgroup $&"],
  [/\*(?=\w)| \* /g, "pointer"],
  [/&/g, "ampersand"],
  [/(?<!\w)_(?!\w)/g, "underscore"],
  [/%\+?[vs]\b/g, "print"],
  [/%p\b/g, "address"],
  [/(?<!\w)-race\b/g, "race detector"],
];

export const CONTRACTIONS: Rewrites = [
  [/\b(?:can'?t|can not|couldn'?t|unable to|impossible|(?:not|isn'?t) (?:possible|allowed|able))\b/g, "cannot"],
  [
    /\b(?:do|does|did|is|are|was|were|wo|has|have|should|would)n'?t\b|\b(?:never|no longer|fail(?:s|ed|ing)? to)\b/g,
    "not",
  ],
  [/'(?:s|m|ve|re|d|ll)\b/g, ""],
];

/** Up to that many words. */
const gap = (words: number): string => `(?: \\w+){0,${words}}?`;

const MEANINGS: [string, string][] = [
  // Go's words in other senses.
  [
    "go embed|embed fs|embedded (?:system|device|database|linux)s?|embed(?:ding)?(?: \\w+)? (?:files?|assets|html)",
    "files",
  ],
  ["(?:http|request|payment) methods?|(?:get|post|put) method", "verb"],
  ["(?:text|html) templates?", "markup"],
  ["(?:ip|email|mac|remote) address(?:es)?", "location"],
  ["(?:file|database|row|distributed) lock(?:s|ing)?|lock (?:a )?file", "lockfile"],
  ["go routines?|go func|go statement|go keyword", "goroutine"],
  ["runtime error", "panic"],
  ["wait groups?", "waitgroup"],
  ["run time|on the fly|while (?:the program is |it is )?running", "runtime"],
  ["select(?: \\w+){0,6} default(?: case)?", "select"],

  // Terms of several words.
  ["[gs]etters?|accessors?", "method $&"],
  ["slice of(?: \\w+){1,8} slice of", "sliceconversion $&"],
  ["(?:un)?marshal(?:json|text|l?ers?)", "custom json method"],
  ["initial (?:values?|state)", "stale value"],
  ["sync (?:types?|primitives?|package)", "lock"],
  ["(?:many|lots of|dozens of|hundreds of|\\d{2,}|\\w+ty) fields|\\d+ ?(?:bytes|kb|mb)", "large $&"],
  ["between func(?: keyword)? and|(?:before|in front of) the (?:method|function|func) name", "receiver $&"],
  ["typed nil|nil (?:is )?not (?:equal (?:to )?)?nil", "nilcheck nil interface"],
  ["method ?sets?(?! (?:the|a|an|my|it|its|some|this)\\b)", "methodset method"],
  [
    "method (?:values?|expressions?|references?)|bound methods?|method pointers?|(?:pointer|reference) to (?:a )?method|methods? as (?:an? )?(?:value|func\\w*)",
    "methodvalue method",
  ],
  ["string (?:method|func|function)|tostring|stringer", "stringer method"],
  ["error method", "errormethod error method"],
  ["errors as", "errorsas"],
  ["type switch(?:es)?|switch on (?:the )?type", "assertion switch"],
  [
    "empty interfaces?|(?:type|an|of|on|to|as|in|from|through) any(?! (?:of|field|method|way|other))|any (?:value|variable|parameter|typed?)",
    "emptyinterface interface",
  ],
  ["zero values?|empty (?:struct )?literal", "uninitialized"],
  ["pointer to (?:an |the )?interface|interface pointer", "interfacepointer $&"],
  [
    "pointer to (?:a |the )?(?:map|channel|chan|func\\w*)(?! (?:entr|elem|value|item|key|result|return))|pointer map|map pointer",
    "mappointer $&",
  ],
  [
    "(?:map|chan|channel|func|function) (?:based )?types?|type \\w+ (?:map|chan|func)|(?:named|custom) (?:map|chan\\w*)|type (?:is|that is|which is|based on)(?: just)? a (?:map|chan\\w*|func\\w*)|(?:map|channel|chan) receivers?",
    "maptype $&",
  ],
  [
    "func(?:tion)? (?:typed? )?fields?|fields? (?:of|with) (?:type )?func\\w*|func(?:tion)?s? (?:in|as) (?:a )?(?:struct )?fields?",
    "funcfield $&",
  ],
  ["anonymous func\\w*|func(?:tion)? literals?", "closure"],
  ["anonymous (?:struct )?fields?|composition", "embed"],
  ["inner (?:struct|type|method)s?", "parent $&"],
  ["(?:loop|range|iteration) (?:var|variable|index|counter)s?|loopvar", "loopvariable loop variable"],
  [
    "stack overflows?|overflow\\w* the stack|calls? itself|calling itself|loops? forever|blows? (?:up )?the stack|out of stack",
    "recursion",
  ],
  [
    "built in|basic types?|(?:int|string|float64|bool) (?:a|its own|new) methods?|(?:methods? (?:to|on|for)|extend)(?: the| an?)? (?:type )?(?:int|string|float64|slice)",
    "builtin $&",
  ],
  [
    "(?:another|other|different|third party|external|someone else) (?:package|library|module)|third party|standard library|non local|existing type|not own|time (?:time|duration)",
    "foreign $&",
  ],
  [
    "at the same time|at once|(?:thread|goroutine|concurrency) safe\\w*|http handlers?|(?:multiple|many|several|two|between|across) requests|under (?:heavy |high )?(?:load|traffic)",
    "concurrent $&",
  ],
  [
    "double check\\w*|check lock check|first (?:use|access|call)|first time (?:it is |it )?(?:used|needed)|on demand|singleton|sync once|check then (?:set|act)|(?:only|exactly|just) once",
    "lazy $&",
  ],
  ["r ?lock|read lock", "readlock lock"],
  ["by value|value receivers?|non pointer", "byvalue $&"],
  ["by (?:reference|ref|pointer)|asterisk|star", "pointer $&"],
  [
    "this (?:or|and) self|self (?:or|and) this|self|(?:named?|called|calling|naming|keyword|no|implicit|like|of|as|use|using)(?: \\w+ receivers?| it| a)? this(?! (?:method|func|struct|code|type|error))|this (?:keyword|pointer|as|for (?:the|a|my) receiver)|me or this|this or me",
    "self $&",
  ],

  // Symptoms.
  ["(?:that|which) (?:was |is )?not (?:been )?set", "uninitialized"],
  [
    `(?:not|no|nothing|without)${gap(3)} (?:chang|updat|modif|alter|edit|flip|toggl|reset|remov|clear|insert|accumulat|advanc|mark|fill|populat|mutat|increment|increas|persist|stick|sav|stor|reflect|affect|grow|kept|keep|surviv|propagat|carr|mov|shrink|go(?:es)? (?:up|down)|add|append|set\\b|decreas|decrement|remember|take effect|last\\b|show up)\\w*`,
    "unchanged $&",
  ],
  [
    `(?:stays?|stayed|remains?|still|always|back to|comes? back)${gap(2)} (?:same|zero|0|empty|false|blank|old|default|original)|(?:is|are|gives?|reads?|prints?|shows?|gets?)(?: an?)? (?:0|zero|empty) after\\w*|after\\w*${gap(8)} (?:is|are) (?:0|zero|empty)|(?:empty|zero)${gap(2)} afterwards|(?:back in|outside|in) (?:main|the caller)${gap(4)} (?:old|same|original|zero)|only (?:inside|within|locally)|leaves? (?:it|them|every|the|all)|(?:empty|zero|gone|same) (?:again|every time|each time)|(?:is|are) (?:empty|blank|zero|0) (?:outside|when|later|in main)|(?:is|are|looks?) (?:exactly |just )?the same(?: after\\w*| as before| why|$)|same as before|no effect|does nothing|nothing (?:happen|change)\\w*|goes back|thrown away|resets?|not (?:visible|seen?|there)|as it was`,
    "unchanged $&",
  ],
  [
    `not${gap(3)} (?:call|invok|us(?:e|ed|ing)\\b|run|trigger|fir|pick|execut|honou?r|appl|respect|hit)\\w*|default (?:encoding|format\\w*|output)`,
    "ignore $&",
  ],
  [
    `(?:not|no|nothing)${gap(4)} (?:work|match|succeed|find|catch|help)\\w*|(?:is|returns?|always|gives?|ok) false|(?:falls?|goes|ends up|hits?|lands?)${gap(3)} default|default (?:case|branch)`,
    "fail $&",
  ],
  [
    `only${gap(3)} (?:print|show|output|contain|includ|encod|marshal|serial)\\w*|(?:print|show|output|contain|includ|encod|marshal|serial|get|give|see)\\w* (?:only|just)|(?:left|leaves?) out|other fields|rest of the (?:fields|struct)|takes? over`,
    "missing $&",
  ],
  [
    `(?:not|non) (?:equal (?:to )?)?nil|nil (?:check|comparison|test)|(?:check|compar|test)\\w*${gap(3)} nil|equal nil`,
    "nilcheck $&",
  ],
  [
    `(?:not|without|forg[eo]t\\w*)${gap(2)} (?:initiali[sz]\\w*|init|make|made|allocat\\w*|construct\\w*)|not (?:been )?assigned`,
    "uninitialized $&",
  ],
  [
    `(?:not|without|no|forg[eo]t\\w*|skips?|outside)${gap(3)} (?:lock|mutex)\\w*|locks? but${gap(3)} not`,
    "lockless $&",
  ],
  [
    `(?:not|without) (?:\\w+ )?(?:wait|block)\\w*|(?:returns?|exits?|finish\\w*|ends?|continues?|quits?)${gap(1)} before|too soon|right away`,
    "early $&",
  ],
  ["(?:blocks?|waits?|waiting) for ?ever|not (?:returns?|finish\\w*|ends?|unblocks?)", "hang $&"],
  [
    `(?:all|every|each)${gap(3)} (?:prints?|sees?|gets?|shows?) (?:\\d+|the same|the last)|(?:last|final|same) (?:test|url|user|job|row|name|value|element|item|index|number|iteration|entry|id|one|case)`,
    "lastvalue $&",
  ],
  ["(?:not|no) (?:compile|build|allow|let|accept|permit)\\w*|compiler? (?:error|complains?)", "cannot $&"],
  [
    "same (?:method )?name|(?:named|called) the same|shares? (?:a|its|the) name|(?:defin|declar)\\w*(?: \\w+){0,3} twice|already (?:declared|defined|exists)|name (?:clash|conflict|collision)\\w*|duplicate method",
    "redeclared $&",
  ],
  [
    "(?:value|copy) (?:or|vs|versus|and) (?:a )?pointer|pointer (?:receivers? )?(?:or|vs|versus|and|over) (?:a )?(?:value|not|non)|value receivers? (?:or|vs|versus|over) (?:a )?pointer|instead of",
    "versus $&",
  ],
  [
    "some(?: \\w+){1,8} (?:others?|some|rest)|all(?: \\w+){0,3} (?:methods|receivers)(?! are there)|(?:they|them) all|all of them|the (?:others|rest|other methods)|every method|both (?:kinds|types|styles)|half|together|alongside",
    "mix $&",
  ],
  ["what (?:is|are|does|exactly)|meaning|means?", "meaning"],
];

/** Go's terms of several words, and the ways in which people describe a symptom. */
export const PHRASES: Rewrites = MEANINGS.map(([phrase, meaning]) => [new RegExp(`\\b(?:${phrase})\\b`, "g"), meaning]);
