#include "core/metadata/geometry.h"

#include <sstream>

#include "core/support/text.h"
#include "tests/support/images.h"
#include "tests/support/sandbox.h"

// Metadata follows the pixels. The judge of a region is a red patch that it tags, and ExifTool reads the
// tags.
namespace fragmill::test {
namespace {

using testing::DoubleNear;
using testing::HasSubstr;
using testing::Not;
using testing::Pointwise;

// The left, top, right and bottom of the red pixels.
std::vector<double> redBoxOf(const Image& image) {
    Rect box;
    for (int y = 0; y < image.height(); ++y) {
        for (int x = 0; x < image.width(); ++x) {
            const auto [red, green, blue, alpha] = image.pixel(x, y);
            if (red > 0.5 && green < 0.5 && alpha > 0.5) box = box.joinedWith({x, y, 1, 1});
        }
    }
    return {1.0 * box.x, 1.0 * box.y, 1.0 * box.right(), 1.0 * box.bottom()};
}

class RegionsGl : public Sandbox {
protected:
    void SetUp() override {
        Sandbox::SetUp();
        Image image = flat({80, 40}, {0, 0, 1, 1});
        for (int y = 8; y < 20; ++y) {
            for (int x = 12; x < 28; ++x) image.setPixel(x, y, {1, 0, 0, 1});
        }
        save("in.png", image);
        run("exiftool -q -overwrite_original in.png"
            " '-RegionInfo={AppliedToDimensions={W=80,H=40,Unit=pixel},"
            "RegionList=[{Name=Red,Area={X=0.25,Y=0.35,W=0.2,H=0.3,Unit=normalized}}]}'"
            " '-RegionInfoMP={Regions=[{PersonDisplayName=Red,Rectangle=0.15|, 0.2|, 0.2|, 0.3}]}'");
    }

    // Every PNG in out/ has both regions on its red patch. One run of ExifTool reads them all.
    void expectRegionsOnThePatch(std::size_t files) const {
        std::istringstream lines(
            replaceAll(run("exiftool -T -FileName -RegionAppliedToDimensionsW -RegionAppliedToDimensionsH "
                           "-RegionAreaX -RegionAreaY -RegionAreaW -RegionAreaH -RegionRectangle out"),
                       ",", " "));
        for (std::size_t i = 0; i < files; ++i) {
            std::string name;
            Size applied;
            std::array<double, 8> numbers{};
            lines >> name >> applied.width >> applied.height;
            for (double& number : numbers) lines >> number;
            ASSERT_FALSE(lines.fail()) << lines.str();
            const auto [x, y, w, h, left, top, width, height] = numbers;
            const Image image = std::move(readAnimation("out/" + name).frames.at(0));
            EXPECT_EQ(applied, image.size()) << name;
            const double across = image.width();
            const double down = image.height();
            const std::vector mwg{(x - w / 2) * across, (y - h / 2) * down, (x + w / 2) * across,
                                  (y + h / 2) * down};
            const std::vector microsoft{left * across, top * down, (left + width) * across,
                                        (top + height) * down};
            EXPECT_THAT(mwg, Pointwise(DoubleNear(1.01), redBoxOf(image))) << name;
            EXPECT_THAT(microsoft, Pointwise(DoubleNear(1.01), redBoxOf(image))) << name;
        }
    }
};

TEST_F(RegionsGl, FollowEveryExifOrientation) {
    run("mkdir in && for o in 1 2 3 4 5 6 7 8; do echo -Orientation#=$o -o in/$o.png in.png -execute; done "
        "| xargs exiftool -q && fragmill apply in --metadata all -o out/");
    expectRegionsOnThePatch(8);
}

// Their libraries turn these pictures, and the encoders' commands cannot ask for that.
TEST_F(RegionsGl, FollowTheOrientationOfJpegXlAndHeic) {
    // The same picture, with the orientation 6.
    write("a.jxl.txt", "/wrJLRATCAIBAJQASxiLFQAc5j/GGOPPXyAEANpzN4AAAv8tQEGoIDGjF0o7I3kCZw==");
    // The same patch in 80x64 pixels, with a quarter turn and then a mirroring.
    write("b.heic.txt",
          "AAAAHGZ0eXBoZWljAAAAAG1pZjFoZWljbWlhZgAAAVZtZXRhAAAAAAAAACFoZGxyAAAAAAAAAABwaWN0AAAAAAAAAAAAAAAA"
          "AAAAAA5waXRtAAAAAAABAAAAImlsb2MAAAAAREAAAQABAAAAAAF6AAEAAAAAAAAAcgAAACNpaW5mAAAAAAABAAAAFWluZmUC"
          "AAAAAAEAAGh2YzEAAAAA1mlwcnAAAAC2aXBjbwAAAHhodmNDAQNwAAAAAAAAAAAAHvAA/P34+AAADwMgAAEAGEABDAH//wNw"
          "AAADAJAAAAMAAAMAHroCQCEAAQArQgEBA3AAAAMAkAAAAwAAAwAeoCiBBZbqSSmubgQEDAgAAAMACAAAAwAIQCIAAQAHRAHB"
          "crAiQAAAABRpc3BlAAAAAAAAAFAAAABAAAAAEHBpeGkAAAAAAwgICAAAAAlpcm90AQAAAAlpbWlyAQAAABhpcG1hAAAAAAAA"
          "AAEAAQWBAoOEhQAAAHptZGF0AAAAbigBrwnge4pHFtHn/zNjI4Gv70kjqeo6RBF+k3GagS8dUZRChf3U6rWvC2Rrmebl7NrO"
          "cNSk98gB1S9ZFBjuas1bNR3IrdJlAfF91/bOhQXiRRGABjpaiTu7LdmIJzvQKylfplpaoVH5DJYU6gN2");
    run("mkdir in && base64 -d a.jxl.txt > in/a.jxl && base64 -d b.heic.txt > in/b.heic");
    run("exiftool -q -m -overwrite_original -tagsFromFile in.png -xmp in -execute -q -overwrite_original "
        "in/b.heic"
        " -RegionAreaY=0.21875 -RegionAreaH=0.1875 '-RegionRectangle=0.15, 0.125, 0.2, 0.1875'");
    run("fragmill apply in --metadata all --format png -o out/");
    expectRegionsOnThePatch(2);
}

TEST_F(RegionsGl, AStillsPixelAspectFollowsATurn) {
    run("ffmpeg -v error -i in.png -vf setsar=2 wide.png && fragmill apply wide.png -o wide.tif && "
        "fragmill apply wide.tif -o wide.jpg && fragmill apply wide.jpg -f rotate:90 -o tall.png");
    EXPECT_EQ(
        run("ffprobe -v error -show_entries stream=width,height,sample_aspect_ratio -of csv=p=0 tall.png"),
        "40,80,1:2\n");
}

TEST_F(RegionsGl, OfIptcAndExifFollowToo) {
    run("exiftool -q -overwrite_original in.png '-SubjectArea=20 14 16 12' '-SubjectLocation=20 14' "
        "'-ImageRegion=["
        "{RegionBoundary={RbShape=rectangle,RbUnit=relative,RbX=0.15,RbY=0.2,RbW=0.2,RbH=0.3}},"
        "{RegionBoundary={RbShape=circle,RbUnit=pixel,RbX=20,RbY=14,RbRx=6}},"
        "{RegionBoundary={RbShape=rectangle,RbUnit=pixel,RbX=60,RbY=0,RbW=10,RbH=10}},"
        "{RegionBoundary={RbShape=polygon,RbUnit=pixel,RbVertices=[{RbX=12,RbY=8},{RbX=28,RbY=20}]}}]' && "
        "fragmill apply in.png -f crop:0,0,50x40 -f rotate:90 -f resize:20 --metadata all -o out.png");
    // The crop leaves out the third region, and the result is 16x20.
    EXPECT_THAT(redBoxOf(readImage("out.png")),
                Pointwise(DoubleNear(1.01), std::vector{8.0, 4.8, 12.8, 11.2}));
    EXPECT_EQ(run("exiftool -T -SubjectArea -SubjectLocation "
                  "-ImageRegionBoundary{X,Y,W,H,Rx,VerticesX,VerticesY} out.png"),
              "10 8 5 6\t10 8\t0.5, 10\t0.24, 8\t0.3\t0.32\t2\t13, 8\t5, 11\n");
}

TEST_F(RegionsGl, FollowEveryStepThatMovesPixels) {
    const std::vector<std::string> chains{"flip -f rotate:90",
                                          "flip:vertical -f rotate:270 -f pad:90x100:at=bottom-right",
                                          "rotate:30",
                                          "crop:20,10,40x20 -f pad:margin=9",
                                          "resize:50x90:fit=stretch",
                                          "resize:30x30:fit=cover:at=left",
                                          "thumbnail:20x20:fit=cover:at=left",
                                          "pad:margin=5:color=blue -f trim -f rotate:180"};
    for (std::size_t i = 0; i < chains.size(); ++i)
        run(fmt::format("fragmill apply in.png --metadata all -f {} -o out/{}.png", chains[i], i));
    expectRegionsOnThePatch(chains.size());
}

// The prefixes are unusual, and the fields are attributes, as Adobe's toolkit writes them.
constexpr std::string_view kTwoRegions =
    R"(<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">)"
    R"(<rdf:Description xmlns:m="http://www.metadataworkinggroup.com/schemas/regions/" )"
    R"(xmlns:a="http://ns.adobe.com/xmp/sType/Area#" xmlns:tiff="http://ns.adobe.com/tiff/1.0/" )"
    R"(tiff:XResolution="204/1" tiff:YResolution="98/1"><m:Regions rdf:parseType="Resource"><m:RegionList><rdf:Bag>)"
    R"(<rdf:li><rdf:Description m:Name="Left"><m:Area a:x="0.25" a:y="0.5" a:w="0.5" a:h="1"/></rdf:Description></rdf:li>)"
    R"(<rdf:li><rdf:Description m:Name="Ball"><m:Area a:x="150" a:y="25" a:d="20" a:unit="pixel"/></rdf:Description></rdf:li>)"
    R"(</rdf:Bag></m:RegionList></m:Regions></rdf:Description></rdf:RDF></x:xmpmeta>)";

std::string xmpAfter(std::string_view packet, const PictureTransform& transform) {
    Metadata metadata;
    metadata.annotations.xmp = packet;
    followTransform(metadata, transform);
    return metadata.annotations.xmp;
}

TEST(XmpGeometry, ARegionThatIsCutOffIsRemoved) {
    const std::string right =
        xmpAfter(kTwoRegions, PictureTransform::cropping({200, 100}, {100, 0, 100, 50}));
    EXPECT_THAT(right, Not(HasSubstr("Left")));
    EXPECT_THAT(right, HasSubstr(R"(a:x="0.5" a:y="0.5" a:d="0.4" a:unit="normalized")"));
}

TEST(XmpGeometry, ItsResolutionTurnsToo) {
    EXPECT_THAT(xmpAfter(kTwoRegions, PictureTransform::reorienting({200, 100}, {.transposes = true})),
                HasSubstr(R"(tiff:XResolution="98/1" tiff:YResolution="204/1")"));
}

TEST(XmpGeometry, OtherPacketsKeepTheirBytes) {
    for (const std::string_view packet : {"<a:Regions  x='1' xmlns:a='http://example.org/' />", "<a:Regions"})
        EXPECT_EQ(xmpAfter(packet, PictureTransform::scaling({4, 4}, {2, 9})), packet);
}

class PixelShapeGl : public Sandbox {
protected:
    static std::string aspectAfter(Size size, std::optional<Ratio> aspect,
                                   const std::vector<std::string>& steps) {
        Image image = noise(size);
        image.metadata.pixelAspect = aspect;
        const std::optional<Ratio> after = filtered(image, steps).metadata.pixelAspect;
        return after ? fmt::format("{}:{}", after->numerator, after->denominator) : "none";
    }
};

TEST_F(PixelShapeGl, TheAspectKeepsThePicturesShape) {
    const Ratio wide{32, 27};  // which shows 72x48 as 16:9
    EXPECT_EQ(aspectAfter({72, 48}, wide, {"rotate:90"}), "27:32");
    EXPECT_EQ(aspectAfter({72, 48}, wide, {"rotate:3", "flip", "crop:9x9", "pad:margin=2"}), "32:27");
    EXPECT_EQ(aspectAfter({72, 48}, wide, {"resize:50"}), "32:27");
    EXPECT_EQ(aspectAfter({72, 48}, wide, {"resize:20x20:fit=cover"}), "32:27");
    EXPECT_EQ(aspectAfter({72, 48}, wide, {"thumbnail:36x48:fit=stretch"}), "64:27");
    EXPECT_EQ(aspectAfter({72, 48}, wide, {"resize:85x48:fit=stretch"}), "1:1");
    EXPECT_EQ(aspectAfter({72, 48}, std::nullopt, {"resize:9x48:fit=stretch"}), "none");
}

TEST_F(PixelShapeGl, AFaxKeepsItsShapeOnPaper) {
    Image fax = noise({51, 25});
    fax.metadata.resolution = {204, 100};
    save("fax.jpg", fax);
    run("exiftool -q -overwrite_original -EXIF:XResolution=204 -EXIF:YResolution=100 fax.jpg");
    run("fragmill apply fax.jpg --metadata all -f rotate:90 -o a.jpg");
    run("fragmill apply fax.jpg --metadata all -f resize:51x51:fit=stretch -o b.jpg");
    run("fragmill apply fax.jpg --metadata all -f thumbnail:30 -o c.jpg");
    EXPECT_EQ(run("exiftool -T -JFIF:XResolution -JFIF:YResolution -EXIF:XResolution -EXIF:YResolution "
                  "a.jpg b.jpg c.jpg"),
              "100\t204\t100\t204\n204\t204\t204\t204\n204\t100\t204\t100\n");
}

}  // namespace
}  // namespace fragmill::test
