import { itEvaluates } from '../../../support/expressions.js'

describe('SPARQL casts', () => {
  itEvaluates(`
    xsd:integer | " +013 " => 13
    xsd:integer | "1.5" => error
    xsd:integer | -7.875e0 => -7
    xsd:integer | 1e21 => 1000000000000000000000
    xsd:integer | double:INF => error
    xsd:integer | true => 1
    xsd:integer | "1"@en => error
    xsd:integer | :a => error
    xsd:integer | 1 | 2 => error
    xsd:decimal | "+33.3300" => 33.33
    xsd:decimal | "1E0" => error
    xsd:decimal | float:0.1 => 0.1
    xsd:double | "-10.2E3" => -1.02E4
    xsd:float | 16777217 => float:1.6777216E7
    xsd:boolean | "1" => true
    xsd:boolean | "yes" => error
    xsd:boolean | double:NaN => false
    xsd:string | :a => "http://example.org/a"
    xsd:string | _:b => error
    xsd:string | boolean:0 => "false"
    xsd:string | 1.0 => "1"
    xsd:string | 1.25e0 => "1.25"
    xsd:string | 1e6 => "1.0E6"
    xsd:string | -0e0 => "-0"
    xsd:byte | 127.9 => byte:127
    xsd:byte | "128" => error
    xsd:token | " a  b " => token:a b
    xsd:dateTime | date:2020-02-29Z => dateTime:2020-02-29T00:00:00Z
    xsd:dateTime | "2021-02-29T00:00:00" => error
    xsd:dateTime | 1 => error
    xsd:dateTimeStamp | "2020-01-01T00:00:00" => error
    xsd:date | dateTime:2020-02-29T23:00:00-05:00 => date:2020-02-29-05:00
    xsd:time | dateTime:2020-02-29T23:00:00.5 => time:23:00:00.5
    xsd:time | date:2020-02-29 => error
    xsd:gMonthDay | date:2020-02-29 => gMonthDay:--02-29
    xsd:dayTimeDuration | duration:P1Y25H => error
    xsd:dayTimeDuration | duration:P1YT25H => dayTimeDuration:P1DT1H
    xsd:yearMonthDuration | duration:P13MT1S => yearMonthDuration:P1Y1M
    xsd:base64Binary | hexBinary:0fb7 => base64Binary:D7c=
  `)
})
