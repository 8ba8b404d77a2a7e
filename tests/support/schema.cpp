#include <xercesc/sax2/DefaultHandler.hpp>
#include <xercesc/sax2/SAX2XMLReader.hpp>
#include <xercesc/sax2/XMLReaderFactory.hpp>
#include <xercesc/util/TransService.hpp>

#include "tests/support/files.h"
#include "tests/support/gdml.h"

namespace deckmesh::test {
namespace {

class Complaints : public xercesc::DefaultHandler {
 public:
  void warning(const xercesc::SAXParseException& fault) override { fatalError(fault); }
  void error(const xercesc::SAXParseException& fault) override { fatalError(fault); }
  void fatalError(const xercesc::SAXParseException& fault) override {
    if (text.size() > 1000) return;
    text +=
        std::to_string(fault.getLineNumber()) + ": " +
        reinterpret_cast<const char*>(xercesc::TranscodeToStr(fault.getMessage(), "UTF-8").str()) +
        "\n";
  }

  std::string text;
};

}  // namespace

std::string schema_errors(const fs::path& path) {
  using xercesc::XMLUni;
  xercesc::XMLPlatformUtils::Initialize();
  const std::unique_ptr<xercesc::SAX2XMLReader> reader(
      xercesc::XMLReaderFactory::createXMLReader());
  Complaints complaints;
  reader->setErrorHandler(&complaints);
  reader->setFeature(XMLUni::fgSAX2CoreValidation, true);
  reader->setFeature(XMLUni::fgXercesDynamic, false);
  reader->loadGrammar((shared_folder() / "gdml/schema/gdml.xsd").c_str(),
                      xercesc::Grammar::SchemaGrammarType, true);
  reader->setFeature(XMLUni::fgXercesUseCachedGrammarInParse, true);
  // The schema's address in the file is never to be fetched.
  reader->setFeature(XMLUni::fgXercesLoadSchema, false);
  reader->parse(path.c_str());
  return complaints.text;
}

}  // namespace deckmesh::test
